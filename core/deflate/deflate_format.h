#pragma once

// PPP Deflate: RFC 1979. A packet of protocol 00FD is
//   sequence number(2) | Deflate blocks, flushed, less the final 00 00 FF FF

#include <array>

#include "core/ppp/protocol.h"

namespace lowlink::deflate {

inline constexpr Range sequence_field{0, 2};
inline constexpr std::array<uint8_t, 4> flush_tail{0x00, 0x00, 0xFF, 0xFF};

inline constexpr unsigned least_window_bits = 8;
inline constexpr unsigned most_window_bits = 15;

// The value of option 26, for one direction.
struct Format {
  unsigned window_bits = most_window_bits;

  bool operator==(const Format&) const = default;
};

// Section 2: a packet of such a protocol enters the history and takes a sequence number, also when
// it is sent uncompressed. In the history, its protocol field has one octet if it fits.
constexpr bool is_compressible(uint16_t protocol) {
  return protocol < 0x4000 && protocol != ppp::protocol::compressed &&
         protocol != ppp::protocol::link_compressed;
}

}  // namespace lowlink::deflate
