#include "generator/traffic/flow_queues.h"

#include <utility>

namespace lowlink::traffic {

Sources make_sources(const scenario::Scenario& scenario) {
  Sources sources;
  for (size_t i = 0; i < scenario.flows.size(); ++i) sources.push_back(make_source(scenario, i));
  return sources;
}

FlowQueues::FlowQueues(const scenario::Scenario& scenario, Direction direction,
                       const Sources& sources)
    : sources_(sources), direction_(direction), keeps_last_(!scenario.faults.empty()) {
  for (size_t i = 0; i < scenario.flows.size(); ++i) {
    const scenario::Flow& flow = scenario.flows[i];
    if (flow.sends_in(direction)) queues_.push_back({i, static_cast<uint16_t>(flow.class_number)});
  }
}

std::optional<Time> FlowQueues::ready(const Queue& queue) const {
  if (queue.repeats > 0) return queue.repeat_at;
  const auto since_opening = sources_[queue.flow]->next_ready(direction_);
  return since_opening ? std::optional(opened_ + *since_opening) : std::nullopt;
}

std::optional<Time> FlowQueues::next_ready(std::optional<uint16_t> class_number) const {
  std::optional<Time> first;
  for (const Queue& queue : queues_) {
    if (queue.class_number <= class_number) continue;
    if (const auto time = ready(queue); time && (!first || time < first)) first = time;
  }
  return first;
}

std::optional<FlowQueues::Taken> FlowQueues::take(Time now, std::optional<uint16_t> class_number) {
  Queue* best = nullptr;
  Time since{};
  for (Queue& queue : queues_) {
    const bool ties = best != nullptr && queue.class_number == class_number;
    if (queue.class_number <= class_number && !ties) continue;
    const auto time = ready(queue);
    if (!time || *time > now || (ties && *time >= since)) continue;
    best = &queue;
    since = *time;
    class_number = queue.class_number;
  }
  if (best == nullptr) return std::nullopt;

  ++packets_;
  const bool repeats = std::exchange(best->repeat_at, std::nullopt).has_value();
  Datagram datagram = repeats ? best->last : sources_[best->flow]->take(direction_);
  if (keeps_last_) best->last = datagram;
  return Taken{best->flow, ++best->packets, since, std::move(datagram)};
}

void FlowQueues::ended(size_t flow, Time left, Time arrived, bool good) {
  Queue& queue = *std::ranges::lower_bound(queues_, flow, {}, &Queue::flow);
  queue.ended_well = good;
  if (queue.repeats == 0) sources_[flow]->sent(direction_, left - opened_, arrived - opened_);
}

bool FlowQueues::repeat_last_packets(Time now) {
  // Enough for a loss to be seen, and for the reset that follows.
  constexpr unsigned most_repeats = 4;
  bool any = false;
  for (Queue& queue : queues_) {
    if (queue.ended_well || queue.repeats == most_repeats) continue;
    ++queue.repeats;
    queue.repeat_at = now;
    any = true;
  }
  return any;
}

}  // namespace lowlink::traffic
