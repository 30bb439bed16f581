#include "core/compression/readings.h"

#include <fmt/core.h>

namespace lowlink::compression {
namespace {

constexpr int margin_bits = 16;  // a reading this far behind the best is dropped
constexpr int proof_bits = 36;   // what it takes to call packets ours
constexpr int late_side_bits = 8;
constexpr int address_bits = 3;
constexpr size_t max_hypotheses = 16;
constexpr size_t max_histories_to_fork = 256;  // copying more for each packet would be too slow
constexpr unsigned faults_to_revoke = 8;
constexpr unsigned refusals_before_sampling = 32;
constexpr unsigned sampling_interval = 64;

// Both directions of a link use one protocol, and in LZS-DCP one size of history field.
bool can_face(const Format& a, const Format& b) {
  const auto* dcp = std::get_if<dcp::Format>(&a);
  return a.index() == b.index() &&
         (dcp == nullptr || dcp->history_field_size == std::get<dcp::Format>(b).history_field_size);
}

bool same_fields(const Result& a, const Result& b) {
  return a.data == b.data && a.history_field == b.history_field &&
         a.sequence_field == b.sequence_field;
}

Format processing_uncompressed(Format format) {
  std::get<dcp::Format>(format).parameters.process_mode = dcp::ProcessMode::process_uncompressed;
  return format;
}

}  // namespace

struct Readings::Candidate {
  size_t hypothesis = 0;
  size_t side = 0;
  Format format;
  bool process_mode_known = true;
  Receiver::Trial trial;
  Weight weight;
  int score = 0;
};

Readings::Readings(std::vector<Receiver> sides, Source source)
    : hypotheses_(1), side_count_(sides.size()), source_(source) {
  for (Receiver& receiver : sides) hypotheses_[0].sides.push_back({std::move(receiver)});
}

Readings::Readings(std::vector<Format> candidates, size_t sides, bool presumed,
                   bool process_mode_known)
    : formats_(std::move(candidates)),
      side_count_(sides),
      source_(presumed ? Source::preference() : Source{}),
      process_mode_known_(process_mode_known),
      revocable_(!presumed) {
  start_over();
}

void Readings::start_over() {
  hypotheses_ = {Hypothesis{std::vector<Side>(side_count_)}};
  claimed_ = !revocable_;
  faults_in_a_row_ = 0;
}

// Bounds the work on a link whose packets are someone else's.
bool Readings::worth_trying() {
  const bool following_a_lead = hypotheses_[0].proof > 0;
  if (claimed_ || following_a_lead || refusals_ < refusals_before_sampling) return true;
  return ++refusals_ % sampling_interval == 0;
}

std::optional<Reading> Readings::receive(ByteView information, const Arrival& arrival) {
  if (formats_.empty() && side_count_ == 1) {
    Receiver& receiver = hypotheses_[0].sides[0].receiver.value();
    return Reading{receiver.receive(information, arrival), receiver.format(), {}, source_};
  }
  if (!worth_trying()) return std::nullopt;

  std::vector<Candidate> candidates = try_all(information, arrival);
  if (candidates.empty() && hypotheses_[0].sides[0].receiver) {
    start_over();
    candidates = try_all(information, arrival);
  }
  if (candidates.empty()) {
    ++refusals_;
    return std::nullopt;
  }
  select(candidates);

  // A packet that comes again and again proves no more than it did once.
  const ByteView tail = information.last(std::min<size_t>(information.size(), 4));
  advance(candidates, std::ranges::equal(tail, last_tail_));
  last_tail_ = to_bytes(tail);
  return judge(candidates, information, arrival);
}

std::vector<Readings::Candidate> Readings::try_all(ByteView information,
                                                   const Arrival& arrival) const {
  std::vector<Candidate> candidates;
  for (size_t hypothesis = 0; hypothesis < hypotheses_.size(); ++hypothesis) {
    const std::vector<Side>& sides = hypotheses_[hypothesis].sides;
    for (size_t side = 0; side < sides.size(); ++side) {
      try_side(hypothesis, side, information, arrival, candidates);
      if (!sides[side].receiver) break;  // sides without a receiver are all alike
    }
  }
  if (!claimed_) std::erase_if(candidates, [](const Candidate& c) { return c.weight.faulty; });
  return candidates;
}

void Readings::try_side(size_t hypothesis, size_t side, ByteView information,
                        const Arrival& arrival, std::vector<Candidate>& candidates) const {
  const std::vector<Side>& sides = hypotheses_[hypothesis].sides;
  const Side& own = sides[side];
  const auto add = [&](const Receiver& receiver, bool process_mode_known, int prior) {
    Candidate candidate{hypothesis, side, receiver.format(), process_mode_known,
                        receiver.try_receive(information, arrival)};
    candidate.weight = weigh(candidate.format, candidate.trial, arrival);
    candidate.score = hypotheses_[hypothesis].score + prior + candidate.weight.fit;
    const uint64_t source = candidate.weight.inner.source;
    if (source != 0 && source == own.last_source) candidate.score += address_bits;
    if (source != 0 && source == own.last_destination) candidate.score -= address_bits;
    candidates.push_back(std::move(candidate));
  };
  // The process mode shows only after an uncompressed packet, so the readings part there.
  const auto add_process_modes = [&](const Receiver& receiver, bool known, int prior) {
    add(receiver, known, prior);
    Candidate& added = candidates.back();
    if (known || added.trial.result.compressed || !added.trial.result.plaintext ||
        !std::holds_alternative<dcp::Format>(added.format)) {
      return;
    }
    added.process_mode_known = true;
    Receiver processing = receiver;
    processing.set_format(processing_uncompressed(receiver.format()));
    add(processing, true, prior);
  };

  if (own.receiver) return add_process_modes(*own.receiver, own.process_mode_known, 0);
  const std::optional<Receiver>& facing = sides[0].receiver;
  for (const Format& format : formats_) {
    if (facing && !can_face(facing->format(), format)) continue;
    const bool alike = !facing || facing->format() == format;
    add_process_modes(Receiver(format, false), process_mode_known_,
                      -late_side_bits - (alike ? 0 : address_bits));
  }
}

void Readings::select(std::vector<Candidate>& candidates) const {
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  const int best = candidates[0].score;
  std::erase_if(candidates, [best](const Candidate& c) { return best - c.score >= margin_bits; });
}

void Readings::advance(const std::vector<Candidate>& candidates, bool repeated) {
  std::vector<const Candidate*> kept;
  std::vector<size_t> uses(hypotheses_.size());
  for (const Candidate& candidate : candidates) {
    const auto twin = std::ranges::find_if(kept, [&](const Candidate* other) {
      // A history that neither side has used may as well belong to the likelier side.
      return other->hypothesis == candidate.hypothesis && other->format == candidate.format &&
             other->trial.new_history && candidate.trial.new_history;
    });
    const auto& receiver = hypotheses_[candidate.hypothesis].sides[0].receiver;
    const bool too_large = receiver && receiver->histories_in_use() > max_histories_to_fork;
    if (twin != kept.end() || (too_large && !kept.empty()) || kept.size() == max_hypotheses)
      continue;
    kept.push_back(&candidate);
    ++uses[candidate.hypothesis];
  }

  std::vector<Hypothesis> next;
  for (const Candidate* candidate : kept) {
    Hypothesis& parent = hypotheses_[candidate->hypothesis];
    Hypothesis child = --uses[candidate->hypothesis] == 0 ? std::move(parent) : parent;
    child.score = candidate->score - candidates[0].score;
    if (!repeated) child.proof = std::min(child.proof + candidate->weight.proof, proof_bits);

    Side& side = child.sides[candidate->side];
    if (!side.receiver) side.receiver.emplace(candidate->format, false);
    side.receiver->set_format(candidate->format);
    side.receiver->adopt(candidate->trial);
    side.process_mode_known = candidate->process_mode_known;
    if (candidate->weight.inner.source != 0) {
      side.last_source = candidate->weight.inner.source;
      side.last_destination = candidate->weight.inner.destination;
    }

    const auto same_state = [&child](const Hypothesis& other) {
      return std::ranges::is_permutation(child.sides, other.sides, {}, &Side::receiver,
                                         &Side::receiver);
    };
    if (std::ranges::none_of(next, same_state)) next.push_back(std::move(child));
  }
  hypotheses_ = std::move(next);
}

std::optional<Reading> Readings::judge(std::vector<Candidate>& candidates, ByteView information,
                                       const Arrival& arrival) {
  const Weight weight = candidates[0].weight;
  if (!claimed_ && could_be_plain_mppc(information)) {
    for (Hypothesis& hypothesis : hypotheses_) hypothesis.proof = 0;
    const bool plain = !candidates[0].trial.result.compressed;
    if (!plain || refusals_++ > 0 || !weight.inner.valid_header()) return std::nullopt;
    refusals_ = 0;
    Reading reading = agree(candidates);
    reading.format_proved = false;
    return reading;
  }
  if (!claimed_) {
    if (hypotheses_[0].proof < proof_bits) {
      ++refusals_;
      return std::nullopt;
    }
    claimed_ = true;
    source_ = Source::inferred(arrival.record);
  }

  Reading reading = agree(candidates);
  faults_in_a_row_ = weight.faulty ? faults_in_a_row_ + 1 : 0;
  if (revocable_ && faults_in_a_row_ == faults_to_revoke) start_over();
  return reading;
}

Reading Readings::agree(std::vector<Candidate>& candidates) const {
  Candidate& best = candidates[0];
  Reading reading{std::move(best.trial.result), best.format,
                  best.side == 0 ? Direction::sent : Direction::received, source_};
  Result& result = reading.result;
  const bool was_whole = result.plaintext && result.plaintext->whole();
  const bool was_discarded = any_discards(result.findings);

  bool one_format = true;
  bool one_side = true;
  for (const Candidate& candidate : std::span(candidates).subspan(1)) {
    const Result& other = candidate.trial.result;
    one_format =
        one_format && candidate.format.index() == best.format.index() && same_fields(result, other);
    one_side = one_side && candidate.side == best.side;
    if (result.plaintext) result.plaintext->keep_common(other.plaintext.value_or(lzs::Plaintext{}));
    std::erase_if(result.findings,
                  [&other](const Finding& f) { return !has(other.findings, f.id); });
  }
  if (!one_format) {
    result.findings.push_back({FindingId::compression_format_unknown, "the likeliest is shown"});
  }

  const bool is_whole = result.plaintext && result.plaintext->whole();
  const bool in_doubt =
      (was_whole && !is_whole) || (was_discarded && !any_discards(result.findings));
  if (in_doubt && result.plaintext) {
    const bool of_direction = side_count_ > 1 && !one_side;
    result.findings.push_back(
        {of_direction ? FindingId::line_direction_unknown : FindingId::lzs_history_missing,
         fmt::format("{} readings fit, and agree on {} of {} octets", candidates.size(),
                     result.plaintext->known_octets(), result.plaintext->octets.size()),
         result.data});
  }
  return reading;
}

void Readings::acknowledge_reset(uint16_t history_number) {
  for (Hypothesis& hypothesis : hypotheses_) {
    std::vector<Side*> waiting;
    for (Side& side : hypothesis.sides) {
      if (side.receiver && (side_count_ == 1 || side.receiver->awaits_reset(history_number))) {
        waiting.push_back(&side);
      }
    }
    // If both sides wait, the Reset-Ack may be either's, and neither history is known to be empty.
    for (Side* side : waiting)
      side->receiver->acknowledge_reset(history_number, waiting.size() == 1);
  }
}

void Readings::note_loss() {
  for (Hypothesis& hypothesis : hypotheses_) {
    for (Side& side : hypothesis.sides) {
      if (side.receiver) side.receiver->note_loss();
    }
  }
}

std::vector<Format> candidate_formats(dcp::Dialect dialect) {
  using dcp::CheckMode;
  std::vector<Format> formats;
  for (const uint16_t count : {1, 0xFF, 0xFFFF}) {
    if (dialect == dcp::Dialect::frf9 && count == 0xFF) continue;
    for (const CheckMode mode :
         {CheckMode::sequence_and_lcb, CheckMode::sequence, CheckMode::lcb, CheckMode::none}) {
      formats.emplace_back(
          dcp::Format{dialect, {count, mode}, dcp::history_field_size(dialect, count)});
    }
    if (dialect == dcp::Dialect::frf9) continue;
    for (const stac::CheckMode mode : {stac::CheckMode::sequence, stac::CheckMode::lcb,
                                       stac::CheckMode::crc, stac::CheckMode::none}) {
      formats.emplace_back(stac::Format{count, mode});
    }
    if (count == 1) {
      formats.emplace_back(stac::Format{count, stac::CheckMode::extended});
      formats.emplace_back(stac::AscendFormat{});
    }
  }
  return formats;
}

}  // namespace lowlink::compression
