#pragma once

#include "core/base/bytes.h"

namespace lowlink {

// The values are the field's length in octets.
enum class FcsWidth : uint8_t { none = 0, fcs16 = 2, fcs32 = 4 };

constexpr size_t size_of(FcsWidth width) {
  return static_cast<size_t>(width);
}

// The Frame Check Sequence of RFC 1662, complemented as it is sent.
uint16_t fcs16(ByteView content);
uint32_t fcs32(ByteView content);
uint32_t fcs_of(ByteView content, FcsWidth width);

// Appends the frame's FCS, low octet first, exclusive-ored with `damage`.
void append_fcs(Bytes& frame, FcsWidth width, uint32_t damage = 0);

// Whether `frame` ends in the FCS of what precedes it.
bool fcs_is_good(ByteView frame, FcsWidth width);

// The Longitudinal Check Byte: FF exclusive-ored with every octet.
uint8_t lcb(ByteView plaintext);

}  // namespace lowlink
