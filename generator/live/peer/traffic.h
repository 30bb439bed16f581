#pragma once

#include "generator/live/peer/flow_player.h"

namespace lowlink::live {

// What one end sends once the link is up: its flows, and between their packets the replies to the
// device's pings. It also knows when the last answer has come.
class Traffic {
 public:
  // `injected` counts for each of the scenario's faults. All must outlive this. Throws Error if a
  // flow's file cannot be used.
  Traffic(const scenario::Setting& sending, const Negotiator& negotiator, Outbox& outbox,
          LinkTotals& totals, std::vector<uint64_t>& injected);
  Traffic(const Traffic&) = delete;
  Traffic& operator=(const Traffic&) = delete;

  // The flows' times count from the first call.
  void open(Time now);
  // Whether this end has any use for packets of that protocol.
  bool runs(uint16_t protocol) const;
  void receive(uint16_t protocol, ByteView packet, Time now);
  // Call it when the transmitter has dropped its unfinished packets.
  void abandon_unfinished() { flows_.abandon_unfinished(); }
  void drop_replies() { host_.drop_replies(); }

  std::optional<Time> next_frame() const;
  // Sends that frame if it is due, or a whole reply. Throws Error for a packet of a flow that the
  // link cannot carry.
  void send(Time now);

  bool is_all_sent() const { return is_open_ && !flows_.next_frame(); }
  // Whether all is sent, and no answer is missing or has come for `linger`.
  bool is_finished(Time now, Time linger) const;

 private:
  bool may_reply() const;
  bool awaits_flows() const { return totals_.packets_missing > 0 || awaits_capture_; }

  const scenario::Setting& sending_;
  const Negotiator& negotiator_;
  Outbox& outbox_;
  LinkTotals& totals_;
  Host host_{totals_};
  faults::Placer placer_;
  traffic::Sources sources_;
  FlowPlayer flows_{sending_, placer_, sources_, {negotiator_, outbox_, host_, totals_}};

  bool is_open_ = false;
  bool awaits_capture_ = false;  // of the far end, whose length is not known
  Time last_progress_{};         // a packet of the flows has left, or one that was awaited has come
  Time last_frame_{};            // of the flows
  Time longest_gap_{};           // between two packets of the far end's flows
  Time last_packet_{};           // any packet has come
};

}  // namespace lowlink::live
