#pragma once

// On its way to the line, data is a draft at each stage. The link model fills the draft in, a fault
// may change it, and the senders of core/ then carry it out. The fault also says, in the draft's
// verdict, what it has done to a receiver; what follows from that is the models' work.

#include "core/compression/sending.h"
#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/vj/vj_sender.h"
#include "generator/expect/facts.h"
#include "generator/faults/table.h"
#include "generator/traffic/random.h"

namespace lowlink::faults {

// One use of a fault.
struct Injection {
  const scenario::Setting& setting;
  const Fault& fault;
  const scenario::PlacedFault& placed;
  traffic::Random& random;

  std::optional<uint64_t> given(std::string_view parameter) const;
  // What was given, or else the parameter's usual value.
  uint64_t argument(std::string_view parameter) const;
  // Raises all of the fault's findings. Returns true.
  bool causes(expect::Verdict& verdict) const;

  // Whether the fault is one of this stage, and has acted.
  template <typename Draft>
  bool act_on(Draft& draft) const {
    const auto* inject = std::get_if<Injector<Draft>>(&fault.inject);
    return inject != nullptr && (*inject)(draft, *this);
  }
};

// A packet of the link's own, in a plain frame.
struct Message {
  Direction direction = Direction::sent;
  const char* title = "";
  uint16_t protocol = 0;  // or the NLPID
  Bytes information;
  expect::Verdict verdict;
  bool unframed = false;  // the information goes on the line as it is
  bool without_address = false;
  bool escapes_address = false;
  std::optional<uint16_t> history;  // if it is to be compressed
  scenario::Duration pause{};       // after its arrival
};

struct SessionDraft {
  std::vector<Message> messages;  // each is sent when the one before it has arrived
  bool restarts_lcp = false;      // the first one ends the open state
  bool resets_histories = false;  // both ends clear history 1 afterwards

  // Only at a packet:
  const PacketDraft* packet = nullptr;  // which follows the messages
  bool ignores_reset = false;  // the peer requests one first, which waits until after the packet
  expect::Verdict packet_verdict;
};

// What a fault may know of the history that a packet is about to use.
struct HistoryView {
  uint16_t number = 1;
  bool unused = true;
  bool empty = true;
  uint16_t next_sequence = 0;
  size_t most_at_receiver = 0;  // octets since the last reset that the receiver was told of
};

// Van Jacobson compression of a packet.
struct HeaderDraft {
  bool compress = false;
  vj::Form form;  // that the packet takes if so
  size_t slots_used = 0;
  bool all_arrived = false;  // nothing in this direction has been lost or damaged so far
  vj::Lies lies;
  std::optional<size_t> keep;  // octets of the packet
  expect::Verdict verdict;
};

struct PacketDraft {
  uint16_t protocol = 0;  // or the NLPID
  Bytes information;
  bool is_ip = false;  // whole, with valid checksums
  bool pfc = false;
  bool inner_pfc = false;  // inside a compressed packet
  bool in_fragments = false;
  bool suspendable = false;
  bool with_address = false;        // FF 03 before the protocol field
  std::optional<size_t> fragments;  // cut it into so many
  std::optional<Bytes> handed_up;   // if that is not the information

  std::optional<size_t> changed_octet;  // of the information, if a fault changes only one

  HeaderDraft header;

  bool compress = false;
  HistoryView history;
  compression::Lies lies;
  bool clears_history = false;
  std::optional<uint16_t> renumber;  // this sequence number, and those after it follow on
  std::optional<size_t> keep;        // octets of the PDU
  std::optional<uint16_t> false_length;

  expect::Verdict verdict;
  expect::Reach reach = expect::Reach::packet;
};

struct FragmentDraft {
  size_t index = 0;  // among those of its packet
  uint16_t class_number = 0;
  bool begins = false;
  bool ends = false;
  bool extended = false;
  bool lost = false;
  std::optional<uint32_t> sequence;  // in place of the true one
  uint32_t sequence_offset = 0;
  uint8_t reserved = 0;
  std::optional<Bytes> header;  // in place of the true one, which is then not counted
  bool without_data = false;
  Bytes trailer;  // after the data, and not stuffed
  expect::Verdict verdict;
};

struct FrameDraft {
  Bytes content;  // without the FCS
  size_t header_size = 0;
  bool plain_ip = false;  // it holds one IP packet, whose checksums would confirm a repair
  scenario::Framing::Type framing{};
  FcsWidth fcs = FcsWidth::fcs16;
  uint32_t check_flips = 0;
  hdlc::SendingAccm accm;
  bool zxe = false;
  bool aborts = false;
  unsigned spare_bits = 0;
  unsigned ones_before = 0;  // between two flags, ahead of the frame
  bool lost = false;
  bool garbled = false;
  expect::Verdict verdict;
};

struct LineDraft {
  const FrameDraft& frame;
  ByteView checked;             // its content with the FCS
  Bytes body;                   // on the line, between the flags
  bool may_hold_frame = false;  // a COBS receiver may have a preempted frame in store
  bool leaves_frame = false;    // it may have one after this
  expect::Verdict verdict;
};

}  // namespace lowlink::faults
