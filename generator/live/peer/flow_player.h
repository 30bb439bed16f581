#pragma once

#include "generator/faults/flow_feeder.h"
#include "generator/live/negotiate/negotiator.h"
#include "generator/live/peer/host.h"
#include "generator/live/peer/outbox.h"

namespace lowlink::live {

// Sends a scenario's flows and their faults through what was agreed, with the live addresses. It
// has no model of the device, so a fault does not wait for an earlier one to have had its effect.
class FlowPlayer : public faults::FlowFeeder {
 public:
  struct Parts {
    const Negotiator& negotiator;
    Outbox& outbox;
    Host& host;
    LinkTotals& totals;
  };

  // All must outlive the player.
  FlowPlayer(const scenario::Setting& setting, faults::Placer& placer,
             const traffic::Sources& sources, Parts parts)
      : FlowFeeder(setting, parts.outbox.transmitter, placer, sources), parts_(parts) {}

  // The line time of the longest packet so far, with all that an answer's framing may add.
  Time longest_packet_time() const;

 private:
  bool admit(traffic::FlowQueues::Taken& taken) override;
  bool would_reach(const faults::Fault& fault, const transmit::PacketDraft& draft) const override;
  faults::ReceiverState receiver_state() const override;
  Time play(const faults::SessionDraft& session, const faults::Injection& injection,
            Time now) override;
  void submitted(const transmit::Packet& packet, const faults::Injection* changed) override;
  Carried carry(transmit::Frame& frame, const faults::Injection* acted) override;

  Parts parts_;
  faults::ReceiverState device_;
  size_t longest_packet_ = 0;
};

// Takes out of the fragments each flow whose class the agreed format cannot carry, and returns a
// warning for each. `wished` has the flows as they were.
std::vector<std::string> fit_flows(scenario::Scenario& agreed, const scenario::Scenario& wished);

}  // namespace lowlink::live
