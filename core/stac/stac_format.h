#pragma once

// Stac LZS: RFC 1974.

#include "core/base/bytes.h"

namespace lowlink::stac {

enum class CheckMode : uint8_t { none, lcb, crc, sequence, extended };

// The header of extended mode.
inline constexpr uint16_t flushed_bit = 0x8000;
inline constexpr uint16_t compressed_bit = 0x2000;
inline constexpr uint16_t unused_bits = 0x5000;
inline constexpr uint16_t coherency_mask = 0x0FFF;

// The values of option 17, for one direction.
struct Format {
  uint16_t history_count = 1;
  CheckMode check_mode = CheckMode::sequence;

  size_t history_field_size() const {
    if (history_count < 2 || check_mode == CheckMode::extended) return 0;
    return history_count > 255 ? 2 : 1;
  }
  // The check value, or the extended header.
  size_t check_field_size() const {
    if (check_mode == CheckMode::none) return 0;
    return check_mode == CheckMode::crc || check_mode == CheckMode::extended ? 2 : 1;
  }
  bool operator==(const Format&) const = default;
};

// What protocol 4021 carries without CCP.
inline constexpr Format default_format{1, CheckMode::none};

// Ascend's variant, known from one trace:
//   protocol(2) | plaintext length(2) | X | LZS | LCB | Y
// The plaintext and the LCB leave the protocol out. X and Y are not understood.
struct AscendFormat {
  bool operator==(const AscendFormat&) const = default;
};

}  // namespace lowlink::stac
