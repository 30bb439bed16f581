#include "core/compression/readings.h"

#include <bit>

namespace lowlink::compression {
namespace {

constexpr int proof_bits = 36;                // what it takes to call packets ours
constexpr unsigned suspicion_to_revoke = 16;  // a fault adds two, and a sound packet takes one
constexpr unsigned refusals_before_sampling = 32;
constexpr unsigned longest_sampling_interval = 1024;

bool same_fields(const Reading& a, const Reading& b) {
  return a.format.index() == b.format.index() && a.result.data == b.result.data &&
         a.result.history_field == b.result.history_field &&
         a.result.sequence_field == b.result.sequence_field;
}

}  // namespace

Readings::Readings(std::vector<Receiver> sides, Source source)
    : side_count_(sides.size()), source_(source) {
  if (side_count_ == 1) {
    certain_ = std::move(sides[0]);
  } else {
    contenders_.push_back({{std::move(sides), true}});
  }
}

Readings::Readings(std::vector<Format> candidates, size_t sides, bool presumed,
                   bool process_mode_known)
    : formats_(std::move(candidates)),
      side_count_(sides),
      source_(presumed ? Source::preference() : Source{}),
      process_mode_known_(process_mode_known),
      claimed_(presumed),
      revocable_(!presumed) {}

std::vector<Readings::Contender> Readings::all_contenders() const {
  std::vector<Contender> contenders;
  contenders.reserve(formats_.size());
  for (const Format& format : formats_) {
    contenders.push_back(
        {{std::vector(side_count_, Receiver(format, false)), process_mode_known_}});
  }
  return contenders;
}

// Bounds the work on a link whose packets are someone else's.
bool Readings::worth_trying() {
  const bool following_a_lead = std::ranges::any_of(
      contenders_, [](const Contender& contender) { return contender.proof > 0; });
  if (claimed_ || following_a_lead || refusals_ < refusals_before_sampling) return true;
  contenders_.clear();  // they miss this packet
  ++refusals_;
  return refusals_ % std::min(std::bit_floor(refusals_ / 2), longest_sampling_interval) == 0;
}

std::optional<Reading> Readings::receive(ByteView information, const Arrival& arrival) {
  if (certain_)
    return Reading{certain_->receive(information, arrival), certain_->format(), {}, source_};
  if (!worth_trying()) return std::nullopt;

  const Mppc as_mppc = read_as_mppc(information);
  may_be_mppc_ = may_be_mppc_ && as_mppc != Mppc::impossible;
  plain_mppc_ = may_be_mppc_ && as_mppc == Mppc::plain;
  try_all(information, arrival);
  if (contenders_.empty()) {
    contenders_ = all_contenders();
    try_all(information, arrival);
  }
  const ByteView tail = information.last(std::min<size_t>(information.size(), 4));
  last_tail_ = to_bytes(tail);
  if (!contenders_.empty()) return judge(arrival);
  ++refusals_;
  return std::nullopt;
}

void Readings::try_all(ByteView information, const Arrival& arrival) {
  // A packet that comes again and again proves no more than it did once.
  const bool repeated = !last_tail_.empty() && information.size() >= last_tail_.size() &&
                        std::ranges::equal(information.last(last_tail_.size()), last_tail_);
  for (Contender& contender : contenders_) {
    contender.last = contender.sides.receive(information, arrival);
    const Weight& weight = contender.last.weight;
    contender.score += weight.fit;
    const bool like_mppc = plain_mppc_ && !contender.last.reading.result.compressed;
    if (!like_mppc && (!repeated || weight.inner.valid_header())) {
      contender.proof = std::min(contender.proof + weight.proof, proof_bits);
    }
  }
  compare_plaintexts();
  if (!claimed_)
    std::erase_if(contenders_, [](const Contender& c) { return c.last.weight.faulty; });
  if (contenders_.empty()) return;

  std::ranges::stable_sort(contenders_, std::greater(), &Contender::score);
  const int best = contenders_[0].score;
  for (Contender& contender : contenders_) contender.score -= best;
  std::erase_if(contenders_, [](const Contender& c) { return c.score <= -margin_bits; });
}

void Readings::compare_plaintexts() {
  int best_plaintext = 0;  // that its format's own check or sequence number does not bear out
  bool any_faultless = false;
  for (const Contender& contender : contenders_) {
    const Weight& weight = contender.last.weight;
    const Result& result = contender.last.reading.result;
    any_faultless = any_faultless || (weight.inner.confirmed() && !weight.faulty);
    if (result.sequence_fit != SequenceFit::in_order && !(result.check && result.check->good()))
      best_plaintext = std::max(best_plaintext, weight.plaintext_fit);
  }
  for (Contender& contender : contenders_) {
    const Weight& weight = contender.last.weight;
    // A format is not refuted by a history that the capture lacks, so it earns what another does.
    if (contender.last.lacks_history)
      contender.score += std::max(best_plaintext - weight.plaintext_fit, 0);
    // No loss explains a check that fails on a good packet, which another format reads cleanly.
    if (any_faultless && weight.inner.confirmed() && weight.breaks_format)
      contender.score -= margin_bits;
  }
}

std::optional<Reading> Readings::judge(const Arrival& arrival) {
  const Contender& best = contenders_[0];
  if (!claimed_ && plain_mppc_ && !best.last.reading.result.compressed) {
    if (!best.last.weight.inner.valid_header() || refusals_ > 0) return std::nullopt;
    Reading reading = agree();
    reading.format_proved = false;
    return reading;
  }
  if (!claimed_) {
    if (best.proof < proof_bits) {
      ++refusals_;
      return std::nullopt;
    }
    claimed_ = true;
    source_ = Source::inferred(arrival.record);
  }

  suspicion_ = best.last.weight.faulty ? suspicion_ + 2 : std::max(suspicion_, 1U) - 1;
  Reading reading = agree();
  if (revocable_ && suspicion_ >= suspicion_to_revoke) {
    contenders_.clear();
    claimed_ = false;
    suspicion_ = 0;
  }
  return reading;
}

Reading Readings::agree() {
  Reading reading = std::move(contenders_[0].last.reading);
  reading.source = source_;
  std::vector<const Result*> rivals;
  bool one_format = true;
  for (const Contender& rival : std::span(contenders_).subspan(1)) {
    rivals.push_back(&rival.last.reading.result);
    one_format = one_format && same_fields(reading, rival.last.reading);
  }
  keep_common(reading.result, rivals, history_missing(reading.format));
  if (!one_format) {
    reading.result.findings.push_back(
        {FindingId::compression_format_unknown, "the likeliest is shown"});
  }
  return reading;
}

payload::Evidence Readings::probe(ByteView information, const Arrival& arrival) {
  if (certain_) {
    const Result result = certain_->peek(information, arrival);
    return evidence_of(weigh(certain_->format(), result, arrival));
  }
  if (claimed_ && !contenders_.empty()) return contenders_[0].sides.probe(information, arrival);
  // The packet may be someone else's, so a format can only speak for it.
  payload::Evidence best;
  std::vector<Contender> fresh = contenders_.empty() ? all_contenders() : std::vector<Contender>{};
  for (Contender& contender : contenders_.empty() ? fresh : contenders_) {
    const payload::Evidence evidence = contender.sides.probe(information, arrival);
    if (evidence.valid_header() && !best.confirmed()) best = evidence;
  }
  return best;
}

bool Readings::leaves_to_other_end(ByteView information, const Arrival& arrival) {
  if (side_count_ == 1 || !revocable_ || !claimed_ || contenders_.empty()) return false;
  return !contenders_[0].sides.serves_both_ends() &&
         std::ranges::all_of(contenders_, [&](Contender& contender) {
           return contender.sides.probe(information, arrival).header_bits < 0;
         });
}

bool Readings::takes_uncompressed() const {
  if (certain_) return certain_->takes_uncompressed();
  return std::ranges::any_of(
      contenders_, [](const Contender& contender) { return contender.sides.takes_uncompressed(); });
}

void Readings::receive_uncompressed(ByteView packet, const Arrival& arrival) {
  if (certain_) certain_->receive_uncompressed(packet, arrival);
  for (Contender& contender : contenders_) contender.sides.receive_uncompressed(packet, arrival);
}

void Readings::acknowledge_reset(uint16_t history_number) {
  if (certain_) certain_->acknowledge_reset(history_number);
  for (Contender& contender : contenders_) {
    if (is_reset_by_ccp(contender.sides.format()))
      contender.sides.acknowledge_reset(history_number);
  }
}

void Readings::note_loss(bool unread) {
  if (certain_) certain_->note_loss(unread);
  for (Contender& contender : contenders_) contender.sides.note_loss(unread);
}

void Readings::suspect_loss() {
  for (Contender& contender : contenders_) contender.sides.suspect_loss();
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
      formats.emplace_back(deflate::Format{});
    }
  }
  return formats;
}

}  // namespace lowlink::compression
