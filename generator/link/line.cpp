#include "generator/link/line.h"

#include <utility>

#include "core/base/limits.h"

namespace lowlink::link {

Line::Line(const scenario::Setting& setting, Recorder& recorder, const Sinks& sinks)
    : framer(setting),
      receiver(setting),
      setting_(setting),
      recorder_(recorder),
      sinks_(sinks),
      bits_per_octet_(
          setting.has(scenario::Framing::Type::bits) ? 8 : setting.scenario.link.bits_per_octet) {}

Time Line::time_of(size_t octets) const {
  return Time(octets * bits_per_octet_ * std::nano::den / setting_.scenario.link.rate);
}

std::optional<size_t> Line::octets_between(Time start, Time end) const {
  if (end - start > time_of(3 * max_frame)) return std::nullopt;
  const uint64_t scaled = std::max(end - start, Time{}).count() * setting_.scenario.link.rate;
  const uint64_t each = bits_per_octet_ * std::nano::den;
  return (scaled + each - 1) / each;
}

void Line::finish(Frame& frame, Time start) {
  frame.direction = setting_.direction;
  frame.start = start;
  frame.end = free_at_ = start + time_of(frame.line.size());
  ++frames_;
}

// Each piece but the first has its start already, and ends where the next begins.
void Line::place_pieces(const Parcel& parcel, bool resumed, Passage& passage) const {
  Frame& frame = passage.frame;
  frame.pieces = parcel.pieces;
  frame.pieces.front().start = frame.start;
  frame.pieces.front().resumes |= resumed;
  frame.pieces.back().suspended |= passage.preempted;
  Time end = frame.end;
  for (auto piece = frame.pieces.rbegin(); piece != frame.pieces.rend(); ++piece) {
    piece->end = end;
    end = piece->start = std::min(piece->start, end);
  }
}

Line::Passage Line::send(Parcel& parcel, Time start,
                         const std::optional<faults::Injection>& injection,
                         std::optional<Time> preempt_at) {
  const bool resumed = parcel.checked_sent.has_value();
  Framer::Framed framed =
      framer.frame(parcel, injection, follows_frame(start),
                   preempt_at ? octets_between(start, *preempt_at) : std::nullopt);
  Passage passage{std::move(framed.frame), framed.preempted, framed.fault_acted};
  Frame& frame = passage.frame;
  frame.fault = injection && framed.fault_acted ? &injection->fault : parcel.fault;
  finish(frame, start);
  place_pieces(parcel, resumed, passage);
  flag_ends_ = frame.lost ? std::nullopt : std::optional(frame.end);

  expect::Outcome outcome;
  if (passage.preempted) {
    outcome = receiver.receive_preempted(std::exchange(parcel.draft.verdict, {}));
  } else {
    parcel.facts.verdict = parcel.draft.verdict;
    parcel.facts.garbled = parcel.draft.garbled;
    outcome = receiver.receive(parcel.facts, arrival());
    passage.packets = outcome.packets;
    if (frame.fault != nullptr) outcome.faults.emplace_back(frame.fault->id);
  }
  const bool answered = !frame.pieces.front().packet->flow || !outcome.above.says_nothing();
  recorder_.add({frame, frames_, std::move(outcome), framed.closing, !passage.preempted,
                 framed.in_one_record, answered});
  if (sinks_.frame) sinks_.frame(frame);
  return passage;
}

void Line::send_unframed(ByteView octets, Time start, const expect::Verdict& verdict,
                         const faults::Fault* fault) {
  Frame frame{.line = to_bytes(octets), .fault = fault};
  finish(frame, start);
  flag_ends_.reset();
  expect::Outcome outcome{.framing = verdict};
  if (fault != nullptr) outcome.faults.emplace_back(fault->id);
  if (setting_.captures_line()) {
    recorder_.add({frame, frames_, std::move(outcome), 0, false, fault != nullptr, true});
  }
  if (sinks_.frame) sinks_.frame(frame);
}

}  // namespace lowlink::link
