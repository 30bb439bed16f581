#include "generator/expect/receiver_model.h"

namespace lowlink::expect {

Outcome ReceiverModel::receive(const FrameFacts& frame, Time arrival) {
  Outcome outcome{.framing = frame.verdict};
  lost_track_ |= frame.garbled;
  if (frame.verdict.discards) histories.note_damage();
  if (frame.verdict.discards || !frame.verdict.says_nothing()) headers.note_damage();
  for (const PieceFacts& piece : frame.pieces) {
    if (frame.verdict.discards && piece.fragment) reassembly.lose(piece.fragment->class_number);
    if (!frame.verdict.discards && piece.fragment)
      outcome.classes.insert(piece.fragment->class_number);
    Fate fate = frame.verdict.discards ? lose(piece) : receive_piece(piece, arrival, outcome.above);
    fate = rebuild_header(piece, fate, outcome.above);
    if (lost_track_ || frame.verdict.any_delivery) fate = Fate::may_deliver;
    if (piece.last && !piece.packet->name.empty())
      outcome.packets.push_back({piece.packet, fate, piece.index > 0});
  }
  if (lost_track_) {
    outcome.above = {};
    outcome.above.give_up();
  }
  return outcome;
}

Outcome ReceiverModel::receive_preempted(const Verdict& framing) {
  if (!framing.says_nothing()) headers.note_damage();
  return {.framing = framing};
}

Fate ReceiverModel::lose(const PieceFacts& piece) {
  if (piece.last && piece.packet->pdu) histories.lose(*piece.packet->pdu);
  return Fate::discard;
}

Fate ReceiverModel::receive_piece(const PieceFacts& piece, Time arrival, Verdict& verdict) {
  using Result = ReassemblyModel::Result;
  const Result result =
      piece.fragment ? reassembly.receive(piece, *piece.fragment, verdict) : Result::packet;
  if (verdict.must.any() || verdict.may.any()) histories.note_damage();
  if (result == Result::packet) return receive_packet(*piece.packet, arrival, verdict);
  if (result == Result::mixture) {
    verdict.give_up();
    histories.doubt_all(arrival);
  }
  return lose(piece);
}

Fate ReceiverModel::receive_packet(const PacketFacts& packet, Time arrival, Verdict& verdict) {
  if (!packet.pdu || packet.reach == Reach::packet) {
    verdict.add(packet.verdict);
    if (packet.verdict.discards && packet.pdu) histories.lose(*packet.pdu);
    if (packet.verdict.discards) return Fate::discard;
  }
  return packet.pdu ? histories.receive(packet, *packet.pdu, arrival, verdict) : Fate::deliver;
}

Fate ReceiverModel::rebuild_header(const PieceFacts& piece, Fate below, Verdict& verdict) {
  if (!verdict.says_nothing() || (piece.last && below != Fate::deliver)) headers.note_damage();
  const std::optional<HeaderFacts>& header = piece.packet->header;
  return piece.last && header ? headers.receive(*header, below, verdict) : below;
}

}  // namespace lowlink::expect
