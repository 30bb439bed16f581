#pragma once

#include "core/ppp/lcp_options.h"
#include "generator/scenario/options.h"

namespace lowlink::scenario {

// One direction of a scenario: its options, and what depends on the flows and the capture too.
struct Setting : Options {
  Setting(const Scenario& whole, Direction way) : scenario(whole), direction(way) {
    initiates = way == Direction::sent;
    follow_scenario();
  }

  // Call it when the scenario's stacks have changed.
  void follow_scenario() {
    link = scenario.link;
    stack = scenario.stacks[direction];
    reverse_compression = scenario.stacks[opposite(direction)].compression;
  }

  Setting reverse() const { return {scenario, opposite(direction)}; }

  bool captures_line() const { return scenario.capture.link_type == Capture::LinkType::line; }
  bool captures_negotiation() const { return link.negotiate && scenario.capture.skip == 0; }
  // The number of suspendable classes.
  uint8_t classes() const;
  // Why the fragments cannot carry the class of that flow, if they cannot.
  std::optional<std::string> bad_class(const Flow& flow) const;
  // What the receiving end asks for.
  ppp::LcpOptions lcp_options() const;

  const Scenario& scenario;
  const Direction direction;
};

}  // namespace lowlink::scenario
