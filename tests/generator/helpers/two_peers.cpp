#include "tests/generator/helpers/two_peers.h"

#include "generator/live/peer/live_scenario.h"

namespace lowlink::test {

using namespace std::chrono_literals;

live::PeerSettings settings_for(const std::optional<scenario::Scenario>& scenario,
                                bool is_far_end) {
  std::vector<std::string> warnings;
  return {
      .wishes = {.scenario = live::live_scenario(scenario.value_or(live::scenario_for_answering()),
                                                 is_far_end, 115200, 10, warnings),
                 .adapts = !scenario,
                 .is_far_end = is_far_end}};
}

scenario::Scenario with_pings(scenario::Scenario scenario) {
  using scenario::Flow;
  if (scenario.flows.at(0).direction == Direction::received) {
    std::swap(scenario.stacks.sent, scenario.stacks.received);
    for (Flow& flow : scenario.flows) flow.direction = opposite(flow.direction);
    for (scenario::PlacedFault& placed : scenario.faults) {
      placed.direction = opposite(placed.direction.value_or(Direction::sent));
    }
  }
  for (Flow& flow : scenario.flows) {
    if (!flow.two_way() && flow.type != Flow::Type::capture) continue;
    flow.type = Flow::Type::icmp;
    flow.file.reset();
    flow.count = 10;
    flow.size = std::min<uint64_t>(flow.size.value_or(400), 400);
  }
  return scenario;
}

TwoPeers::TwoPeers(live::PeerSettings near, std::optional<live::PeerSettings> far)
    : transcript_(info_of(near.wishes.scenario.stacks.sent.framing.type).dissector) {
  const auto make = [](live::PeerSettings settings, uint64_t index) {
    traffic::Random random(settings.wishes.scenario.seed, traffic::Random::Use::reads, index);
    settings.wishes.random = [random]() mutable { return static_cast<uint32_t>(random.next()); };
    return std::make_unique<live::Peer>(std::move(settings));
  };
  ends_.sent = make(std::move(near), 0);
  if (far) ends_.received = make(std::move(*far), 1);
}

void TwoPeers::step() {
  live::Time next = now + 50ms;
  for (const Direction direction : both_directions) {
    const Bytes input = std::exchange(in_flight_[opposite(direction)], {});
    live::Peer* end = ends_[direction].get();
    if (direction == Direction::sent && !input.empty())
      transcript_.add(input, Direction::received, now);
    if (end == nullptr || end->has_ended()) continue;
    if (!input.empty()) end->receive(input, now);
    if (direction == Direction::sent && end->is_up()) stacks_when_up = end->stacks();
    for (Bytes& frame : end->advance(now)) {
      if (filter) filter(direction, frame);
      if (direction == Direction::sent && !frame.empty()) transcript_.add(frame, direction, now);
      append(in_flight_[direction], frame);
      append(octets[direction], frame);
    }
    for (const live::Notice& notice : end->take_notices()) told[direction] += notice.text + '\n';
    next = std::min(next, end->next_frame().value_or(next));
  }
  const bool is_idle = in_flight_.sent.empty() && in_flight_.received.empty();
  now = std::max(now + 100us, is_idle ? next : now);
}

void TwoPeers::run(const std::function<bool()>& done) {
  for (const live::Time end = now + 10min; now < end && !near().has_ended() && !(done && done());)
    step();
}

void TwoPeers::run_for(live::Time time) {
  for (const live::Time end = now + time; now < end;) step();
}

std::vector<std::string> TwoPeers::findings() {
  std::vector<std::string> ids;
  for (const examine::Cause& cause : transcript_.explain("the line").causes) {
    ids.emplace_back(info_of(cause.id).name);
    for (const examine::Occurrences& other : cause.consequences)
      ids.emplace_back(info_of(other.id).name);
  }
  return ids;
}

}  // namespace lowlink::test
