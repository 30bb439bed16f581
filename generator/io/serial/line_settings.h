#pragma once

#include <chrono>
#include <cstdint>

#include "generator/io/text/named.h"

namespace lowlink::serial {

enum class Parity : uint8_t { none, even, odd, mark, space };
enum class FlowControl : uint8_t { none, rts_cts, xon_xoff };

inline constexpr auto parity_names = std::to_array<Named<Parity>>({
    {"none", Parity::none},
    {"even", Parity::even},
    {"odd", Parity::odd},
    {"mark", Parity::mark},
    {"space", Parity::space},
});

inline constexpr auto flow_control_names = std::to_array<Named<FlowControl>>({
    {"none", FlowControl::none},
    {"rts-cts", FlowControl::rts_cts},
    {"xon-xoff", FlowControl::xon_xoff},
});

struct LineSettings {
  int baud = 115200;
  int data_bits = 8;  // 5 to 8
  Parity parity = Parity::none;
  int stop_bits = 1;  // 1 or 2
  FlowControl flow_control = FlowControl::none;
  std::optional<bool> dtr;  // absent leaves the line as opening the port sets it
  std::optional<bool> rts;
  // From opening the port until the first octet is sent, since opening resets some boards.
  std::chrono::nanoseconds boot_wait{};

  int bits_per_octet() const {
    return 1 + data_bits + (parity == Parity::none ? 0 : 1) + stop_bits;
  }
  std::chrono::nanoseconds octet_time() const {
    return std::chrono::nanoseconds(std::chrono::seconds(bits_per_octet())) / baud;
  }
};

}  // namespace lowlink::serial
