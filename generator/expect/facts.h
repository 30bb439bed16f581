#pragma once

// What the generator knows of the data that it sends. The models in this folder apply the
// specifications' rules to these facts, and never see an octet.

#include <memory>
#include <set>

#include "generator/expect/expectation.h"
#include "generator/scenario/setting.h"

namespace lowlink::expect {

using Time = scenario::Duration;

// Each direction numbers its frames from 1.
using FrameNumber = uint64_t;

// A packet of the compression layer.
struct PduFacts {
  uint16_t history = 1;
  std::optional<uint16_t> sequence;
  bool has_data = true;
  bool compressed = false;
  bool native = false;        // under its own protocol number, where Deflate still counts it
  bool acknowledges = false;  // R-A, or the flushed bit
  bool fresh = false;         // the sender's history was empty before it
  bool enters_history = false;
  uint64_t entered_before = 0;  // packets that the sender has ever put in this history
};

// A packet of protocol 002D or 002F.
struct HeaderFacts {
  uint8_t slot = 0;  // the true one
  bool compressed = false;
  bool names_slot = false;
  bool checksum_shows_loss = true;  // without it, the slot's next packet fails its TCP checksum
  Verdict verdict;
};

using SlotSet = std::bitset<256>;

// How far a receiver gets before it meets what is wrong with a packet.
enum class Reach : uint8_t {
  packet,     // it has the whole packet
  header,     // it reads the compression header; if that is bad, the packet counts as lost
  data,       // it decompresses and checks; if that goes wrong, it is a receive failure
  plaintext,  // it has good plaintext
};

struct PacketFacts {
  std::string name;                        // empty for the link's own packets
  std::optional<Fingerprint> fingerprint;  // none if what is handed up cannot be checked
  bool is_ip = false;
  bool in_fragments = false;
  std::optional<PduFacts> pdu;
  std::optional<HeaderFacts> header;
  Verdict verdict;
  Reach reach = Reach::packet;
  FrameNumber needs_from = 0;  // the earliest frame that a receiver may need to rebuild it
};

struct FragmentFacts {
  uint16_t class_number = 0;
  uint32_t sequence = 0;
  unsigned sequence_width = 0;  // 0 in a class with no counter
  bool begins = false;
  bool ends = false;
  bool readable = true;  // its header tells class and sequence
  Verdict verdict;
};

struct PieceFacts {
  std::shared_ptr<const PacketFacts> packet;
  size_t index = 0;  // among the pieces of its packet
  bool last = true;
  std::optional<FragmentFacts> fragment;
};

struct FrameFacts {
  std::vector<PieceFacts> pieces;
  Verdict verdict;
  bool garbled = false;  // it passes its check, but may mean anything
};

struct PacketOutcome {
  std::shared_ptr<const PacketFacts> packet;
  Fate fate = Fate::deliver;
  bool in_pieces = false;  // it took more than one fragment
};

// Of one frame, or of those that end in one record.
struct Outcome {
  Verdict framing;
  Verdict above;  // of the layers above the framing
  std::vector<PacketOutcome> packets;
  std::vector<std::string> faults;
  std::set<uint16_t> classes;  // of the fragments that arrive

  void add(Outcome other) {
    framing.add(other.framing);
    above.add(other.above);
    std::ranges::move(other.packets, std::back_inserter(packets));
    std::ranges::move(other.faults, std::back_inserter(faults));
    classes.merge(other.classes);
  }
};

}  // namespace lowlink::expect
