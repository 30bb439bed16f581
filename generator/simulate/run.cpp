#include "generator/simulate/run.h"

#include "generator/io/error.h"
#include "generator/simulate/flow_sender.h"
#include "generator/simulate/handshake.h"

namespace lowlink::simulate {
namespace {

using scenario::Scenario;
using traffic::Sources;

// Within what a pcap file can tell.
constexpr std::chrono::years longest_run{100};

std::optional<uint64_t> total_of(const Sources& sources) {
  uint64_t total = 0;
  for (const auto& source : sources) {
    const auto size = source->size();
    if (!size) return std::nullopt;
    total += *size;
  }
  return total;
}

class Run {
 public:
  Run(const Scenario& scenario, const Sinks& sinks)
      : sinks_(sinks),
        report_{.injected = std::vector<uint64_t>(scenario.faults.size())},
        sources_(traffic::make_sources(scenario)),
        total_(total_of(sources_)),
        recorder_(scenario, sinks),
        local_({scenario, Direction::sent}, recorder_, negotiation_, sinks, report_.injected),
        peer_({scenario, Direction::received}, recorder_, negotiation_, sinks, report_.injected),
        senders_{FlowSender(local_, sources_), FlowSender(peer_, sources_)} {
    local_.connect(peer_);
    peer_.connect(local_);
  }

  Report play() {
    Handshake handshake(local_);
    const Time opened = handshake.open();
    for (FlowSender& sender : senders_) sender.queues.open(opened);
    do {
      report_.cancelled = !send_traffic();
    } while (!report_.cancelled && repeat_last_packets());
    if (!report_.cancelled) {
      handshake.close(quiet_at());
      recorder_.release(Time::max());
    }

    for (const FlowSender& sender : senders_) sender.add_reports(report_.flows);
    report_.frames = local_.transmitter.frames() + peer_.transmitter.frames();
    report_.records = recorder_.records();
    report_.duration = std::max(local_.transmitter.free_at(), peer_.arrival());
    return std::move(report_);
  }

 private:
  Time quiet_at() const { return std::max(local_.arrival(), peer_.arrival()); }

  // Always steps the direction whose turn comes first. Returns false if cancelled.
  bool send_traffic() {
    auto& [sent, received] = senders_;
    while (true) {
      const Time sent_at = sent.next_step().value_or(Time::max());
      const Time now = std::min(sent_at, received.next_step().value_or(Time::max()));
      if (now == Time::max()) return true;
      if (now > longest_run) fail("the scenario lasts more than {} years", longest_run.count());
      recorder_.release(now);
      (now == sent_at ? sent : received).step(now);

      const uint64_t done = sent.queues.packets() + received.queues.packets();
      const auto total = total_ ? std::optional(std::max(*total_, done)) : std::nullopt;
      if (sinks_.progress && !sinks_.progress(done, total)) return false;
    }
  }

  bool repeat_last_packets() {
    bool any = false;
    for (FlowSender& sender : senders_) any |= sender.queues.repeat_last_packets(quiet_at());
    return any;
  }

  const Sinks& sinks_;
  Report report_;
  Sources sources_;
  std::optional<uint64_t> total_;
  Recorder recorder_;
  expect::NegotiationModel negotiation_;
  Endpoint local_;
  Endpoint peer_;
  std::array<FlowSender, 2> senders_;
};

}  // namespace

Report run(const Scenario& scenario, const Sinks& sinks) {
  return Run(scenario, sinks).play();
}

Scenario for_line(Scenario scenario) {
  if (scenario.link.protocol == scenario::Link::Protocol::atm) {
    fail("an ATM scenario has no serial line, so it can only be written as a capture");
  }
  scenario.capture = {};
  return scenario;
}

}  // namespace lowlink::simulate
