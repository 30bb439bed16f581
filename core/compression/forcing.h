#pragma once

// How preferences change what a negotiation or an inference would give.

#include "core/compression/ccp_options.h"
#include "core/compression/receiving.h"
#include "core/link/preferences.h"

namespace lowlink::compression {

bool is_ours(const Method& method);

// The negotiated method with the forced values in it.
Method with_preferences(Method method, const Forced& forced);

// The formats that are left to infer from.
std::vector<Format> formats_allowed(dcp::Dialect dialect, const Forced& forced);

}  // namespace lowlink::compression
