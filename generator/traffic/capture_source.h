#pragma once

#include "generator/traffic/source.h"

namespace lowlink::traffic {

// The whole IPv4 and IPv6 packets of the flow's pcap or pcapng file. Throws Error if it has none.
std::unique_ptr<Source> make_capture_source(const scenario::Flow& flow);

}  // namespace lowlink::traffic
