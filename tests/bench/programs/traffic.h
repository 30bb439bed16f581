#pragma once

// Ordinary traffic, made by `lowlink generate`: the text workload over UDP both ways, and voice
// that suspends it.

#include "tests/bench/programs/measure.h"

namespace lowlink::bench {

struct Traffic {
  enum class Stack : uint8_t { plain_ppp, full };  // full: COBS, FSE and LZS-DCP on a raw line

  Stack stack = Stack::full;
  uint64_t packets = 0;
  size_t size = 0;  // of the text in a packet

  uint64_t payload_octets() const;
  Command generate_command(const std::string& capture) const;
  // Makes the capture, unless that has been done, and gives its path.
  std::string capture() const;
};

}  // namespace lowlink::bench
