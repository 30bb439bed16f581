#pragma once

#include "generator/link/station.h"

namespace lowlink::link {

struct Admitted {
  Transit transit;
  Time start{};  // only a fault makes this later than the time of admission
};

// Makes a flow's packet ready to send behind those that are unfinished, and tries on it the fault
// that is due. `packet` comes with all but its octets.
Admitted admit(Station& station, traffic::Datagram datagram, Packet packet,
               std::span<const Transit> unfinished, Time now);

bool any_preempted(std::span<const Transit> unfinished);

}  // namespace lowlink::link
