#include "core/compression/sides.h"

#include <bit>
#include <utility>

namespace lowlink::compression {
namespace {

constexpr int second_side_bits = 16;  // a late capture's first packet from the other end
constexpr int same_source_bits = 6;
constexpr int reversed_source_bits = 10;
constexpr size_t max_hypotheses = 16;
constexpr size_t max_histories_to_copy = 256;

}  // namespace

struct Sides::Candidate {
  const Hypothesis* hypothesis = nullptr;
  size_t side = 0;
  Side after;
  Result result;
  Weight weight;
  int score = 0;
};

Sides::Sides(std::vector<Receiver> fresh, bool process_mode_known)
    : fresh_(std::move(fresh)),
      process_mode_known_(process_mode_known || !std::holds_alternative<dcp::Format>(format())),
      one_numbering_(fresh_.front().history_field() == fresh_.back().history_field()) {}

Sides::Hypothesis Sides::start(bool from_start) const {
  Hypothesis hypothesis;
  for (const Receiver& receiver : fresh_) {
    hypothesis.sides.push_back(
        {from_start ? receiver : Receiver(receiver.format(), false), process_mode_known_});
  }
  return hypothesis;
}

// Senders use few histories, and number them from 1.
int Sides::weigh_history_number(uint16_t number, size_t field_size) const {
  if (field_size == 0) return 0;
  const auto cost =
      histories_.contains(number) ? std::bit_width(histories_.size()) : 2U * std::bit_width(number);
  return static_cast<int>(8 * field_size) - static_cast<int>(cost);
}

Sides::Weighed Sides::receive(ByteView information, const Arrival& arrival) {
  const uint16_t number = one_numbering_ ? fresh_[0].history_of(information) : 0;
  const int number_bits = weigh_history_number(number, fresh_[0].history_field().length);
  Hypotheses& hypotheses = hypotheses_of(number);

  std::vector<Candidate> candidates;
  for (const Hypothesis& hypothesis : hypotheses) {
    const std::vector<Side>& sides = hypothesis.sides;
    const bool alike = sides.front().receiver == sides.back().receiver;
    for (size_t side = 0; side < (alike ? 1 : sides.size()); ++side) {
      try_side(hypothesis, side, information, arrival, candidates);
    }
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  const int best_score = candidates[0].score;
  // A wrong history can give a packet with good checksums, so those do not rule out a side whose
  // number fits too, and that only lacks the history to show as much.
  for (Candidate& rival : candidates) {
    const bool blind = rival.hypothesis == candidates[0].hypothesis && !rival.weight.faulty &&
                       rival.result.sequence_fit == SequenceFit::in_order &&
                       has(rival.result.findings, FindingId::lzs_history_missing);
    if (blind && rival.side != candidates[0].side)
      rival.score = std::max(rival.score, best_score - margin_bits / 2);
  }
  std::erase_if(candidates,
                [&](const Candidate& c) { return best_score - c.score >= margin_bits; });
  hypotheses = advance(candidates);

  Candidate& best = candidates[0];
  Weighed weighed{
      {std::move(best.result), best.after.receiver.format(), both_directions[best.side]},
      best.weight};
  weighed.weight.fit += number_bits;
  std::vector<const Result*> rivals;
  bool one_side = true;
  for (const Candidate& rival : std::span(candidates).subspan(1)) {
    rivals.push_back(&rival.result);
    one_side = one_side && rival.side == best.side;
  }
  keep_common(weighed.reading.result, rivals,
              one_side ? FindingId::lzs_history_missing : FindingId::line_direction_unknown);
  return weighed;
}

void Sides::try_side(const Hypothesis& hypothesis, size_t side, ByteView information,
                     const Arrival& arrival, std::vector<Candidate>& candidates) const {
  const Side& before = hypothesis.sides[side];
  const bool opens_late =
      side == 1 && before.receiver.histories_in_use() == 0 && !before.receiver.from_start();
  const auto add = [&](Side after) -> Candidate& {
    Result result = after.receiver.receive(information, arrival);
    const Weight weight = weigh(after.receiver.format(), result, arrival);
    int score = hypothesis.score + weight.fit - (opens_late ? second_side_bits : 0);
    if (const uint64_t source = weight.inner.source; source != 0) {
      if (source == before.last_source) score += same_source_bits;
      if (source == before.last_destination) score -= reversed_source_bits;
      after.last_source = source;
      after.last_destination = weight.inner.destination;
    }
    return candidates.emplace_back(
        Candidate{&hypothesis, side, std::move(after), std::move(result), weight, score});
  };

  // The process mode shows only after an uncompressed packet, so the hypotheses part there.
  Candidate& added = add(before);
  if (before.process_mode_known || added.result.compressed || !added.result.plaintext) return;
  added.after.process_mode_known = true;
  Side processing = before;
  processing.receiver.process_uncompressed();
  processing.process_mode_known = true;
  add(std::move(processing));
}

Sides::Hypotheses Sides::advance(const std::vector<Candidate>& candidates) const {
  Hypotheses next;
  for (const Candidate& candidate : candidates) {
    Hypothesis child{candidate.hypothesis->sides, candidate.score - candidates[0].score};
    child.sides[candidate.side] = candidate.after;
    const auto same_state = [&child](const Hypothesis& other) {
      return std::ranges::is_permutation(child.sides, other.sides, {}, &Side::receiver,
                                         &Side::receiver);
    };
    if (std::ranges::any_of(next, same_state)) continue;
    // To drop a hypothesis might be to drop the true one, so past the bounds nothing is known.
    if (next.size() == max_hypotheses ||
        candidate.after.receiver.histories_in_use() > max_histories_to_copy) {
      return {start(false)};
    }
    next.push_back(std::move(child));
  }
  return next;
}

void Sides::acknowledge_reset(uint16_t history_number) {
  Hypotheses& hypotheses = hypotheses_of(one_numbering_ ? history_number : 0);
  for (Hypothesis& hypothesis : hypotheses) {
    const auto waits = [&](const Side& side) {
      return fresh_.size() == 1 || side.receiver.awaits_reset(history_number);
    };
    // If both sides wait, the Reset-Ack may be either's, and neither history is known to be empty.
    const bool certainly = std::ranges::count_if(hypothesis.sides, waits) == 1;
    for (Side& side : hypothesis.sides) {
      if (waits(side)) side.receiver.acknowledge_reset(history_number, certainly);
    }
  }
}

Sides::Hypotheses& Sides::hypotheses_of(uint16_t number) {
  History& history = histories_[number];
  if (history.hypotheses.empty()) history.hypotheses.push_back(start(true));
  if (std::exchange(history.losses, losses_) != losses_) {
    for (Hypothesis& hypothesis : history.hypotheses) {
      for (Side& side : hypothesis.sides) side.receiver.note_loss();
    }
  }
  return history.hypotheses;
}

}  // namespace lowlink::compression
