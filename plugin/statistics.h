#pragma once

// Statistics > lowlink, and tshark -z lowlink,tree.

#include "plugin/state/session.h"

namespace lowlink::plugin {

void count_in_statistics(packet_info* pinfo, const Decoded& decoded);

void register_tap_point();
void register_statistics();

}  // namespace lowlink::plugin
