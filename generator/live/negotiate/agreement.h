#pragma once

// What the options that were agreed mean, as the stacks that a transmitter and a receiver take.

#include "core/ccp/ccp_options.h"
#include "generator/live/negotiate/wishes.h"

namespace lowlink::live {

// The options in force in one direction. Whatever is not open has its defaults.
struct Agreed {
  ppp::LcpOptions lcp;
  std::optional<vj::Parameters> vj;
  compression::Method method;
};

// What no option governs, such as the size of fragments, stays as the scenario has it.
// `is_link_ccp` tells that CCP runs under 80FB.
PerDirection<scenario::Stack> stacks_of(const Wishes& wishes, const PerDirection<Agreed>& agreed,
                                        bool is_link_ccp);

// Takes off the layer whose packets have that protocol number, for a device that has rejected it.
void leave_out(uint16_t protocol, scenario::Stack& stack);

}  // namespace lowlink::live
