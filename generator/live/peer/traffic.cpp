#include "generator/live/peer/traffic.h"

namespace lowlink::live {
namespace {

// A device may answer other packets than pings, as with an ICMP error.
constexpr std::chrono::milliseconds quiet_time(300);

// Replies go first, but a device that pings without pause must not keep the flows out.
constexpr std::chrono::seconds longest_deferral(1);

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
    const std::optional<uint64_t> count = sources_[i]->size();
    totals_.packets_missing += count.value_or(0);
    awaits_capture_ |= !count;
    const scenario::FlowPlan plan(flows[i]);
    longest_gap_ = std::max(longest_gap_, plan.gap_after(plan.longest_packet()).value_or(Time{}));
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
  if (!is_answer && !awaits_flows()) return;
  if (!is_answer && totals_.packets_missing > 0) --totals_.packets_missing;
  last_progress_ = std::max(last_progress_, now);
}

bool Traffic::may_reply() const {
  const transmit::Transmitter& transmitter = outbox_.transmitter;
  if (!host_.has_reply() || transmitter.busy()) return false;
  const std::optional<Time> ready = flows_.queues.next_ready(std::nullopt);
  return !ready || transmitter.free_at() < std::max(*ready, last_frame_) + longest_deferral;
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
  last_frame_ = transmitter.free_at();
  if (!flows_.next_frame()) flows_.queues.repeat_last_packets(transmitter.free_at());
  last_progress_ = std::max({last_progress_, now, transmitter.free_at()});
}

bool Traffic::is_finished(Time now, Time linger) const {
  if (!is_all_sent()) return false;
  const Time patience =
      linger + flows_.longest_packet_time() + (awaits_flows() ? longest_gap_ : Time{});
  if (now >= last_progress_ + patience) return true;
  return !host_.awaits_answers() && !awaits_flows() &&
         now >= std::max(last_progress_, last_packet_) + quiet_time;
}

}  // namespace lowlink::live
