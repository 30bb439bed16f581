#pragma once

// What one end of a live link sets out to agree on.

#include <functional>

#include "core/ppp/automaton.h"
#include "generator/scenario/setting.h"

namespace lowlink::live {

// One name and password serve both roles.
struct Credentials {
  std::optional<std::string> user;  // without one, a device may give any name
  std::optional<std::string> password;
  std::optional<uint16_t> required;  // PAP or CHAP, if the device must authenticate
};

struct Wishes {
  // This end sends in the direction "sent". It asks for the other direction's stack, and lets the
  // device ask for no layer that the sent one lacks.
  scenario::Scenario scenario;
  // Or else it accepts every layer that it can send, and asks for the same.
  bool adapts = false;
  // It is the end that a scenario calls the peer, so it starts no multiplexer.
  bool is_far_end = false;

  Credentials credentials;
  std::optional<uint32_t> local_ip;
  std::optional<uint32_t> peer_ip;
  bool has_xon_xoff = false;  // the port takes those two octets for flow control
  ppp::Limits limits;
  // For magic numbers, interface identifiers and challenges.
  std::function<uint32_t()> random;

  scenario::Setting setting(Direction direction) const { return {scenario, direction}; }
  // The control characters that must never be bare on the line, as an ACCM.
  uint32_t must_escape() const { return has_xon_xoff ? 1U << 0x11 | 1U << 0x13 : 0; }
  // For an answer that the link can do without, or that is urgent. In nanoseconds.
  int64_t short_wait() const { return limits.restart_time / 3; }
  Bytes random_octets(size_t count) const {
    Bytes octets(count);
    for (uint8_t& octet : octets) octet = random() & 0xFF;
    return octets;
  }
};

}  // namespace lowlink::live
