#pragma once

// Each target takes any octets, of which the first choose the code under test and its parameters.
// A broken promise throws std::logic_error; the sanitizers see the rest.

#include <array>
#include <stdexcept>

#include "core/base/bytes.h"

namespace lowlink::fuzz {

// The codec kernels, against their plain references.
void kernels(ByteView input);
// The receivers of raw lines, with framing inference and diagnosis, and all that lies above them.
void lines(ByteView input);
// The multiplexer, its channels, the negotiation's story and the plain packets, behind good checks.
void channels(ByteView input);
// The receivers of frames and packets: negotiation, fragments, compression and their inference.
void packets(ByteView input);
// The scenario reader, and the start of each scenario that it accepts.
void scenarios(ByteView input);
// The readers of each log format and of captures.
void logs(ByteView input);
// The first octet of its input that stands for the capture reader.
inline constexpr uint8_t capture_reader = 31;
// RFC 1661's automaton, and a live end with all its layers.
void peers(ByteView input);
// The first octet of its input is one of so many stacks, or this number for the automaton alone.
inline constexpr uint8_t peer_stack_count = 6;

struct Target {
  const char* name;
  void (*run)(ByteView input);
};

inline constexpr std::array<Target, 7> all_targets{{{"kernels", kernels},
                                                    {"lines", lines},
                                                    {"channels", channels},
                                                    {"packets", packets},
                                                    {"scenarios", scenarios},
                                                    {"logs", logs},
                                                    {"peers", peers}}};

inline void require(bool condition, const char* promise) {
  if (!condition) throw std::logic_error(promise);
}

}  // namespace lowlink::fuzz
