#include "generator/live/peer/traffic.h"

namespace lowlink::live {
namespace {

// A device may answer other packets than pings, as with an ICMP error.
constexpr std::chrono::milliseconds quiet_time(300);

bool is_ip(uint16_t protocol) {
  return protocol == ppp::protocol::ipv4 || protocol == ppp::protocol::ipv6;
}

}  // namespace

Traffic::Traffic(const scenario::Setting& sending, const Negotiator& negotiator, Outbox& outbox,
                 LinkTotals& totals, std::vector<uint64_t>& injected)
    : sending_(sending),
      negotiator_(negotiator),
      outbox_(outbox),
      totals_(totals),
      placer_(sending, injected),
      sources_(traffic::make_sources(sending.scenario)) {}

void Traffic::open(Time now) {
  if (std::exchange(is_open_, true)) return;
  flows_.queues.open(now);
  last_progress_ = now;
  const std::vector<scenario::Flow>& flows = sending_.scenario.flows;
  for (size_t i = 0; i < flows.size(); ++i) {
    if (flows[i].direction == Direction::sent) continue;
    packets_due_ += sources_[i]->size().value_or(UINT32_MAX);
    last_progress_ = std::max(last_progress_, now + flows[i].start);
  }
}

bool Traffic::runs(uint16_t protocol) const {
  return is_ip(protocol) ||
         std::ranges::count(sending_.scenario.flows, protocol, &scenario::Flow::ppp_protocol) > 0;
}

void Traffic::receive(uint16_t protocol, ByteView packet, Time now) {
  ++totals_.packets_received;
  last_packet_ = now;
  const auto addresses = negotiator_.addresses(protocol);
  std::optional<Bytes> own;
  if (addresses && negotiator_.negotiates_addresses()) own = addresses->source;
  // A reply that lacks its class's prefix goes outside the fragments.
  const size_t longest = sending_.max_information(sending_.prefix(0).empty());

  const bool is_answer = is_ip(protocol) && host_.receive(packet, own, longest);
  if (!is_answer && packets_due_ == 0) return;
  packets_due_ -= is_answer ? 0 : 1;
  last_progress_ = std::max(last_progress_, now);
}

std::optional<Time> Traffic::next_frame() const {
  return may_reply() ? outbox_.transmitter.free_at() : flows_.next_frame();
}

void Traffic::send(Time now) {
  transmit::Transmitter& transmitter = outbox_.transmitter;
  const Time due = next_frame().value_or(Time::max());
  if (due > now) return;
  if (may_reply()) {
    transmitter.submit(transmitter.draft(host_.take_reply()));
    while (transmitter.busy()) outbox_.add(transmitter.send(now));
    return;
  }
  // At its own time and not at `now`, so that lateness does not add up.
  flows_.feed(due);
  if (!flows_.next_frame()) flows_.queues.repeat_last_packets(transmitter.free_at());
  last_progress_ = std::max({last_progress_, now, transmitter.free_at()});
}

bool Traffic::is_finished(Time now, Time linger) const {
  if (!is_all_sent()) return false;
  if (now >= last_progress_ + flows_.longest_packet_time() + linger) return true;
  return !host_.awaits_answers() && packets_due_ == 0 &&
         now >= std::max(last_progress_, last_packet_) + quiet_time;
}

}  // namespace lowlink::live
