#pragma once

#include "generator/faults/drafts.h"
#include "generator/link/frame.h"

namespace lowlink::link {

// A frame before its framing.
struct Parcel {
  faults::FrameDraft draft;
  std::vector<Piece> pieces;
  expect::FrameFacts facts;
  const faults::Fault* fault = nullptr;  // one that has acted already
  std::optional<size_t> checked_sent;    // of a preempted frame: how much the receiver holds
};

// A packet of which some is still to be sent.
struct Transit {
  std::shared_ptr<const Packet> packet;
  std::shared_ptr<const expect::PacketFacts> facts;
  bool plain_ip = false;
  size_t offset = 0;  // within Packet::sent()
  size_t pieces = 0;
  std::optional<size_t> fixed_piece_size;
  std::optional<faults::Injection> injection;  // a fault that has yet to act
  bool faulted = false;                        // one has acted, or may yet
  bool under_way = false;                      // some of it is sent, and no other packet since
  std::optional<Parcel> preempted;

  ByteView rest() const { return ByteView(packet->sent()).subspan(offset); }
  void cut_into(size_t fragments) { fixed_piece_size = (rest().size() - 1) / fragments + 1; }
};

}  // namespace lowlink::link
