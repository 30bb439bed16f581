#pragma once

// LZS-DCP: draft-ietf-pppext-lzs-dcp-00, RFC 1967 and FRF.9 Annex A.

#include "core/base/bytes.h"

namespace lowlink::dcp {

inline constexpr uint8_t extension_bit = 0x80;
inline constexpr uint8_t compressed_bit = 0x40;
inline constexpr uint8_t reset_ack_bit = 0x20;
inline constexpr uint8_t reset_request_bit = 0x10;
inline constexpr uint8_t reserved_bits = 0x0E;
inline constexpr uint8_t control_bit = 0x01;

// FRF.9: the NLPID before a DCP PDU, and the header of a control PDU.
inline constexpr uint8_t nlpid = 0xB0;
inline constexpr uint8_t control_header = extension_bit | control_bit;

enum class Dialect : uint8_t { rfc1967, draft, frf9 };
enum class CheckMode : uint8_t { none, lcb, sequence, sequence_and_lcb };
enum class ProcessMode : uint8_t { none, process_uncompressed };

// The values of option 23, for one direction.
struct Parameters {
  uint16_t history_count = 1;
  CheckMode check_mode = CheckMode::sequence_and_lcb;
  ProcessMode process_mode = ProcessMode::none;

  bool has_sequence() const { return check_mode >= CheckMode::sequence; }
  bool has_lcb() const {
    return check_mode == CheckMode::lcb || check_mode == CheckMode::sequence_and_lcb;
  }
  bool operator==(const Parameters&) const = default;
};

// `largest_count` is the larger history count of the link's two directions.
constexpr size_t history_field_size(Dialect dialect, uint16_t largest_count) {
  if (largest_count < 2) return 0;
  return dialect == Dialect::frf9 || largest_count > 255 ? 2 : 1;
}

struct Format {
  Dialect dialect = Dialect::rfc1967;
  Parameters parameters;
  size_t history_field_size = 0;

  bool operator==(const Format&) const = default;
};

}  // namespace lowlink::dcp
