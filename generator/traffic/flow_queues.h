#pragma once

#include "generator/traffic/source.h"

namespace lowlink::traffic {

// One for each of the scenario's flows.
using Sources = std::vector<std::unique_ptr<Source>>;

Sources make_sources(const scenario::Scenario& scenario);

// The flows that send in one direction, and which of them is next. Times are those of the link.
class FlowQueues {
 public:
  struct Taken {
    size_t flow = 0;
    uint64_t number = 0;  // from 1
    Time ready{};
    Datagram datagram;
  };

  FlowQueues(const scenario::Scenario& scenario, Direction direction, const Sources& sources);

  void open(Time now) { opened_ = now; }

  // When the first packet of a class above `class_number` is ready; or of any class.
  std::optional<Time> next_ready(std::optional<uint16_t> class_number) const;
  // The most urgent of the packets that are ready by `now`, in such a class.
  std::optional<Taken> take(Time now, std::optional<uint16_t> class_number);
  // The flow's last packet has left the line. `good` tells that it had no fault, and must be
  // delivered.
  void ended(size_t flow, Time left, Time arrived, bool good);

  // Once all is sent: a flow whose last packet was not good sends that again. Returns whether any
  // does.
  bool repeat_last_packets(Time now);

  uint64_t packets() const { return packets_; }

 private:
  struct Queue {
    size_t flow = 0;
    uint16_t class_number = 0;
    uint64_t packets = 0;
    Datagram last;
    bool ended_well = true;
    unsigned repeats = 0;
    std::optional<Time> repeat_at;
  };

  std::optional<Time> ready(const Queue& queue) const;

  const Sources& sources_;
  Direction direction_;
  bool keeps_last_;            // only a fault can make a packet be sent again
  std::vector<Queue> queues_;  // in the order of the flows
  Time opened_{};
  uint64_t packets_ = 0;
};

}  // namespace lowlink::traffic
