#pragma once

#include "generator/expect/header_model.h"
#include "generator/expect/history_model.h"
#include "generator/expect/reassembly_model.h"

namespace lowlink::expect {

// The far end of one direction. It tells what must become of each frame, and asks for resets.
class ReceiverModel {
 public:
  explicit ReceiverModel(const scenario::Setting& setting)
      : reassembly(setting.has(scenario::Fragments::Type::compact)), histories(setting) {}

  Outcome receive(const FrameFacts& frame, Time arrival);
  // The start of a preempted frame gives no packet, but may show damage to an earlier one.
  Outcome receive_preempted(const Verdict& framing);

  ReassemblyModel reassembly;
  HistoryModel histories;
  HeaderModel headers;

 private:
  Fate receive_piece(const PieceFacts& piece, Time arrival, Verdict& verdict);
  Fate receive_packet(const PacketFacts& packet, Time arrival, Verdict& verdict);
  Fate rebuild_header(const PieceFacts& piece, Fate below, Verdict& verdict);
  Fate lose(const PieceFacts& piece);

  bool lost_track_ = false;
};

}  // namespace lowlink::expect
