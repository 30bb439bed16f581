#pragma once

// What of a scenario one end of a live link can play.

#include "generator/scenario/scenario.h"

namespace lowlink::live {

// The scenario as this end sees it, on a line of `baud` whose octets take `bits_per_octet`. For the
// far end, the directions are swapped. The other end's faults are left out, with a warning.
//
// Throws Error for a link without a serial line, and for a flow or a fault in which the device
// would have to follow a script.
scenario::Scenario live_scenario(scenario::Scenario scenario, bool is_far_end, uint64_t baud,
                                 uint64_t bits_per_octet, std::vector<std::string>& warnings);

// For an end that has none: plain PPP that asks for PFC and ACFC, and sends nothing.
scenario::Scenario scenario_for_answering();

}  // namespace lowlink::live
