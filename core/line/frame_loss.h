#pragma once

#include "core/line/frame.h"
#include "core/link/ppp_link.h"

namespace lowlink::line {

// Tells the link what its layers have lost by this frame, if anything.
void report_loss(const Frame& frame, const Arrival& arrival, PppLink& link);

}  // namespace lowlink::line
