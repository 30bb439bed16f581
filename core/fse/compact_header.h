#pragma once

// RFC 2687 sections 4 and 5: the basic and the extended compact fragment header.

#include "core/base/bytes.h"

namespace lowlink::fse {

inline constexpr uint8_t resume_bit = 0x80;
inline constexpr uint8_t sequence_bits = 0x70;
inline constexpr uint8_t class_bits = 0x0E;
inline constexpr uint8_t last_octet_bit = 0x01;

// From this class up there is no suspension and no counter: the sequence field tells them apart.
inline constexpr uint16_t first_unsuspendable_class = 7;
inline constexpr uint16_t max_basic_class = 14;
inline constexpr uint16_t max_extended_class = 1030;

struct Header {
  bool extended = false;
  bool resumes = false;
  uint8_t class_field = 0;
  uint16_t sequence = 0;  // of 3 bits, or 10 if extended

  // The header of a fragment of any class. `count` is the class's fragment counter.
  static Header of_class(uint16_t class_number, bool extended, bool resumes, uint32_t count);

  // Reads the octets that size() tells, taking a missing second one as zero.
  static Header read(ByteView fragment);

  void append_to(Bytes& frame) const;

  size_t size() const { return extended ? 2 : 1; }
  unsigned sequence_width() const { return extended ? 10 : 3; }
  bool suspendable() const { return class_field < first_unsuspendable_class; }
  uint16_t class_number() const { return suspendable() ? class_field : class_field + sequence; }
  bool operator==(const Header&) const = default;
};

}  // namespace lowlink::fse
