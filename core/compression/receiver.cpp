#include "core/compression/receiver.h"

#include <fmt/core.h>

#include "core/dcp/dcp_receiver.h"
#include "core/stac/stac_receiver.h"

namespace lowlink::compression {
namespace {

bool is_unchecked(const Format& format) {
  if (const auto* dcp = std::get_if<dcp::Format>(&format)) {
    return dcp->parameters.check_mode == dcp::CheckMode::none;
  }
  const auto* stac = std::get_if<stac::Format>(&format);
  return stac != nullptr && stac->check_mode == stac::CheckMode::none;
}

std::string describe_histories(uint16_t count, size_t field_size, bool inferred) {
  if (!inferred) return fmt::format("{} {}", count, count == 1 ? "history" : "histories");
  return field_size == 0 ? "no history field" : fmt::format("{}-octet history field", field_size);
}

}  // namespace

Result Receiver::receive(ByteView information, const Arrival& arrival) {
  return receive_in(own_context(history_of(information)), information, arrival);
}

Receiver::Trial Receiver::try_receive(ByteView information, const Arrival& arrival) const {
  const uint16_t number = history_of(information);
  const auto found = contexts_.find(number);
  Trial trial{.new_history = found == contexts_.end()};
  trial.context = trial.new_history ? new_context() : *found->second;
  trial.result = receive_in(trial.context, information, arrival);
  trial.result.history_number = number;
  return trial;
}

void Receiver::adopt(const Trial& trial) {
  contexts_[trial.result.history_number] = std::make_shared<Context>(trial.context);
}

void Receiver::acknowledge_reset(uint16_t history_number, bool certainly) {
  Context& context = own_context(history_number);
  context.failed_in = 0;
  if (certainly) context.history.clear();
}

bool Receiver::awaits_reset(uint16_t history_number) const {
  const auto found = contexts_.find(history_number);
  return found != contexts_.end() && found->second->failed_in != 0;
}

void Receiver::note_loss() {
  if (!is_unchecked(format_)) return;
  contexts_.clear();
  from_start_ = false;
}

bool Receiver::operator==(const Receiver& other) const {
  const auto same = [](const auto& a, const auto& b) {
    return a.first == b.first && (a.second == b.second || *a.second == *b.second);
  };
  return format_ == other.format_ && from_start_ == other.from_start_ &&
         std::ranges::equal(contexts_, other.contexts_, same);
}

uint16_t Receiver::history_of(ByteView information) const {
  if (const auto* format = std::get_if<dcp::Format>(&format_)) {
    return dcp::history_number(*format, information);
  }
  const auto* format = std::get_if<stac::Format>(&format_);
  return format != nullptr ? stac::history_number(*format, information) : 1;
}

Context Receiver::new_context() const {
  Context context;
  if (!from_start_) {
    context.history.forget();
    return context;
  }
  const auto* stac = std::get_if<stac::Format>(&format_);
  context.next_sequence = stac != nullptr && stac->check_mode == stac::CheckMode::extended ? 0 : 1;
  context.unused = true;
  return context;
}

Context& Receiver::own_context(uint16_t history_number) {
  std::shared_ptr<Context>& context = contexts_[history_number];
  if (context.use_count() != 1) {
    context = std::make_shared<Context>(context ? *context : new_context());
  }
  return *context;
}

Result Receiver::receive_in(Context& context, ByteView information, const Arrival& arrival) const {
  using dcp::receive;
  using stac::receive;
  Result result = std::visit(
      [&](const auto& format) { return receive(format, context, information, arrival); }, format_);
  if (arrival.missing > 0) {
    result.findings.push_back({FindingId::line_cut_short,
                               fmt::format("{} octets are missing", arrival.missing), result.data});
  }
  return result;
}

std::string describe(const Format& format, bool inferred) {
  if (const auto* dcp = std::get_if<dcp::Format>(&format)) {
    constexpr const char* checks[] = {"no check", "LCB", "sequence number",
                                      "sequence number and LCB"};
    const dcp::Parameters& parameters = dcp->parameters;
    const bool process = parameters.process_mode == dcp::ProcessMode::process_uncompressed;
    return fmt::format(
        "{}, {}, {}{}", dcp->dialect == dcp::Dialect::frf9 ? "FRF.9 LZS-DCP" : "LZS-DCP",
        describe_histories(parameters.history_count, dcp->history_field_size, inferred),
        checks[static_cast<size_t>(parameters.check_mode)],
        process ? ", Process-Uncompressed" : "");
  }
  if (const auto* stac = std::get_if<stac::Format>(&format)) {
    constexpr const char* checks[] = {"no check", "LCB", "CRC", "sequence number", "extended mode"};
    return fmt::format(
        "Stac LZS, {}, {}",
        describe_histories(stac->history_count, stac->history_field_size(), inferred),
        checks[static_cast<size_t>(stac->check_mode)]);
  }
  return "Ascend's Stac LZS";
}

}  // namespace lowlink::compression
