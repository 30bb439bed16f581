#pragma once

#include "generator/expect/facts.h"
#include "generator/link/report.h"
#include "generator/traffic/source.h"

namespace lowlink::link {

using Sources = std::vector<std::unique_ptr<traffic::Source>>;

// The flows that send in one direction: which is next, and what each has sent.
class Feeds {
 public:
  struct Offer {
    size_t flow = 0;
    Time ready{};
  };

  Feeds(const scenario::Setting& setting, const Sources& sources);

  void open(Time now) { opened_ = now; }

  // When the first packet of a class above `class_number` is ready; or of any class.
  std::optional<Time> next_ready(std::optional<uint16_t> class_number = {}) const;
  // Of the packets that are ready by `now`, in such a class.
  std::optional<Offer> most_urgent(Time now, std::optional<uint16_t> class_number) const;
  // Gives the packet its flow, number, class and time.
  traffic::Datagram take(const Offer& offer, Packet& packet);

  // `complete` tells that the frame was not preempted.
  void count(const Frame& frame, bool complete);
  void count_suspension(const Packet& packet) { ++feed_of(packet).report.suspensions; }
  // A packet has ended. `good` tells that it had no fault, and must be delivered.
  void ended(const Packet& packet, Time now, bool good);

  // Once all is sent: a flow whose last packet was not good sends that again. Returns whether any
  // does.
  bool repeat_last_packets(Time now);

  uint64_t packets() const { return packets_; }
  void add_reports(std::vector<FlowReport>& reports) const;

 private:
  struct Feed {
    size_t flow = 0;
    FlowReport report;
    traffic::Datagram last;  // kept only in a scenario with faults
    bool ended_well = true;
    unsigned repeats = 0;
    std::optional<Time> repeat_at;
  };

  std::optional<Time> ready(const Feed& feed) const;
  Feed& feed_of(const Packet& packet) { return feeds_[feed_of_flow_[packet.flow.value_or(0)]]; }

  const scenario::Setting& setting_;
  const Sources& sources_;
  std::vector<Feed> feeds_;
  std::vector<size_t> feed_of_flow_;
  Time opened_{};
  uint64_t packets_ = 0;
};

}  // namespace lowlink::link
