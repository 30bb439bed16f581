#pragma once

#include "generator/scenario/scenario.h"

namespace lowlink::test {

struct NamedScenario {
  std::string name;
  scenario::Scenario scenario;
};

// Verifies scenarios with few runs of tshark, as the interfaces of one capture. Returns a line for
// each mismatch, up to a few for each scenario.
std::string verify_together(const std::vector<NamedScenario>& scenarios);

}  // namespace lowlink::test
