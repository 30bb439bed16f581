#pragma once

#include "generator/faults/flow_feeder.h"
#include "generator/simulate/endpoint.h"

namespace lowlink::simulate {

// Sends one end's flows over the simulated line, with the resets between them, and counts what they
// cost.
class FlowSender : public faults::FlowFeeder {
 public:
  FlowSender(Endpoint& end, const traffic::Sources& sources);

  std::optional<Time> next_step() const;
  // Sends one frame, or handles one reset. `now` is next_step().
  void step(Time now);

  void add_reports(std::vector<FlowReport>& reports) const;

 private:
  bool admit(traffic::FlowQueues::Taken& taken) override;
  bool would_reach(const faults::Fault& fault, const transmit::PacketDraft& draft) const override;
  faults::ReceiverState receiver_state() const override { return end_.far_end.state(); }
  Time play(const faults::SessionDraft& session, const faults::Injection& injection,
            Time now) override;
  void submitted(const transmit::Packet& packet, const faults::Injection* changed) override;
  Carried carry(transmit::Frame& frame, const faults::Injection* acted) override;

  FlowReport& report_of(const transmit::Packet& sent) { return reports_[sent.flow.value_or(0)]; }
  void count(const transmit::Frame& frame);

  Endpoint& end_;
  std::vector<FlowReport> reports_;  // for each of the scenario's flows
  // Of the packets that are unfinished.
  std::map<const transmit::Packet*, std::shared_ptr<const expect::PacketFacts>> facts_;
};

}  // namespace lowlink::simulate
