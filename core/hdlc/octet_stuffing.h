#pragma once

// RFC 1662 section 4.2, transparency.

#include <bitset>

#include "core/base/bytes.h"

namespace lowlink::hdlc {

inline constexpr uint8_t flag = 0x7E;
inline constexpr uint8_t control_escape = 0x7D;
inline constexpr uint8_t escape_bit = 0x20;
inline constexpr uint8_t all_stations = 0xFF;
inline constexpr uint8_t unnumbered_information = 0x03;
inline constexpr uint32_t default_accm = 0xFFFFFFFF;

// Bit n stands for octet n. A negotiated 32-bit map converts to it.
using SendingAccm = std::bitset<256>;

// Appends `frame` with 7E, 7D and every octet of `accm` escaped. Adds no flag.
void stuff_octets(ByteView frame, const SendingAccm& accm, Bytes& out);

struct Unstuffed {
  size_t removed = 0;    // control characters dropped because the receiving ACCM flags them
  bool aborted = false;  // the last octet was a Control Escape
};

// Appends the frame that `line`, the octets between two flags, stands for. A flagged control
// character is dropped even between a Control Escape and the octet that it escapes.
Unstuffed unstuff_octets(ByteView line, uint32_t accm, Bytes& out);

}  // namespace lowlink::hdlc
