#include "generator/live/peer/resets.h"

#include "core/base/byte_reader.h"

namespace lowlink::live {
namespace {

// Only Stac LZS names a history. Whatever else is in the data is the sender's own affair.
uint16_t history_in(const ppp::ControlPacket& packet, const scenario::Compression& compression) {
  const bool names_one =
      compression.type == scenario::Compression::Type::stac && packet.data.size() >= 2;
  return names_one ? ByteReader(packet.data).u16() : 1;
}

}  // namespace

void Resets::take(const Received& received, Time now, Time patience) {
  for (const uint16_t history : received.reset_requests) {
    if (sending_.has(scenario::Compression::Type::lzs_dcp)) note_request(history, 0);
  }
  for (const uint16_t history : received.restored_histories) {
    if (const auto found = own_.find(history); found != own_.end())
      found->second.is_answered = true;
  }
  for (const uint16_t history : received.failed_histories) {
    const auto [entry, is_first] = own_.try_emplace(history);
    Request& request = entry->second;
    const bool is_new = is_first || request.is_answered;
    if ((!is_new && now < request.sent + patience) || outbox_.is_full()) continue;
    // RFC 1962 section 3.1: a repeated request keeps its identifier.
    request = {is_new ? ++identifier_ : request.identifier, now};
    outbox_.add(outbox_.transmitter.request_reset(history, request.identifier, now));
    ++totals_.resets_requested;
  }
}

bool Resets::take_ccp(ByteView information) {
  const auto packet = ppp::read_control_packet(information);
  if (!packet || !sending_.is_ppp()) return false;
  if (packet->code == ppp::Code::reset_request) {
    note_request(history_in(*packet, sending_.stack.compression), packet->identifier);
    return true;
  }
  if (packet->code != ppp::Code::reset_ack) return false;
  // RFC 1962 section 3.1: each Reset-Ack with the expected identifier resets, also a second one.
  const auto found = own_.find(history_in(*packet, sending_.reverse_compression));
  if (found != own_.end() && found->second.identifier == packet->identifier) {
    receiver_.acknowledge_reset(found->first);
    found->second.is_answered = true;
  }
  return true;
}

void Resets::note_request(uint16_t history, uint8_t identifier) {
  const uint64_t histories = std::max<uint64_t>(sending_.stack.compression.histories, 1);
  if (history >= 1 && history <= histories) to_obey_[history] = identifier;
}

void Resets::advance(Time now) {
  if (outbox_.transmitter.busy() || outbox_.is_full()) return;
  for (const auto& [history, identifier] : to_obey_) {
    if (auto ack = outbox_.transmitter.answer_reset(history, identifier, now)) {
      outbox_.add(std::move(*ack));
    }
    ++totals_.resets_obeyed;
  }
  to_obey_.clear();
}

void Resets::forget() {
  own_.clear();
  to_obey_.clear();
}

}  // namespace lowlink::live
