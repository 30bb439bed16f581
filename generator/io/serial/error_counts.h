#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lowlink::serial {

// What a driver counted in the input while its port was open. The octets themselves do not show it.
struct ErrorCounts {
  std::string port;
  uint32_t parity = 0;
  uint32_t framing = 0;
  uint32_t overrun = 0;  // in the chip or in the driver
  uint32_t breaks = 0;

  bool any() const { return parity + framing + overrun + breaks > 0; }
};

// For the user: a line for each port, and a likely cause for each kind of error.
std::vector<std::string> summary_of(const std::vector<ErrorCounts>& ports);

}  // namespace lowlink::serial
