#pragma once

// The layers of one end, from the framing up, under the options that are in force:
//
//     receive() -> LineReceiver -> PacketReceiver -> Negotiator, Resets or Traffic -> Outbox

#include "generator/live/peer/peer_settings.h"
#include "generator/live/peer/resets.h"
#include "generator/live/peer/traffic.h"
#include "generator/live/receive/line_receiver.h"

namespace lowlink::live {

class LinkEnd : private Negotiator::Owner {
 public:
  // `wishes` must outlive it. Throws Error if a flow's file cannot be used.
  explicit LinkEnd(const Wishes& wishes);
  LinkEnd(const LinkEnd&) = delete;
  LinkEnd& operator=(const LinkEnd&) = delete;

  // Call it before anything else that happens at a new time.
  void set_time(Time now) { now_ = now; }
  // Takes the link's octets in any cut, and calls `after_frame` between frames.
  void receive(ByteView octets, const std::function<void()>& after_frame);
  // Says that the link is up, fits the flows to what was agreed, and lets them start.
  void open_traffic();
  // Adds the faults to the totals, and warns of those that were not sent.
  void count_faults();

  void tell(const std::string& line) override { notices.push_back({line}); }
  const PerDirection<scenario::Stack>& stacks() const { return agreed_.stacks; }
  Negotiator& negotiator() { return negotiator_; }
  const Negotiator& negotiator() const { return negotiator_; }
  Outbox& outbox() { return outbox_; }
  const Outbox& outbox() const { return outbox_; }
  Traffic& traffic() { return traffic_; }
  const Traffic& traffic() const { return traffic_; }
  Resets& resets() { return resets_; }

  LinkTotals totals;
  std::vector<Notice> notices;

 private:
  void send(uint16_t protocol, ppp::Code code, uint8_t identifier, ByteView data) override;
  void adopt(const PerDirection<scenario::Stack>& stacks) override;
  bool has_played(faults::Moment moment) override;

  void take_frame(const Frame& frame);
  void take_packet(uint16_t protocol, ByteView information);
  void warn(std::string text) { notices.push_back({std::move(text), true}); }

  const Wishes& wishes_;
  Time now_{};
  Negotiator negotiator_{wishes_, *this};

  // The scenario with the stacks in force, and its two directions.
  scenario::Scenario agreed_;
  scenario::Setting sending_;
  scenario::Setting receiving_{agreed_, Direction::received};
  PerDirection<scenario::Stack> stacks_when_up_;

  Outbox outbox_{sending_};
  LineReceiver line_{receiving_};
  PacketReceiver packets_{receiving_};
  bool has_good_frame_ = false;
  Resets resets_{sending_, outbox_, packets_, totals};

  // The faults of the negotiation are worked out for the stacks that are wished for, and those of
  // the flows for the stacks in force.
  std::vector<uint64_t> injected_;
  const scenario::Setting wished_;
  faults::Placer negotiation_faults_{wished_, injected_};
  std::map<faults::Moment, Time> played_until_;
  Traffic traffic_{sending_, negotiator_, outbox_, totals, injected_};
};

}  // namespace lowlink::live
