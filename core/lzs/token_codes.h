#pragma once

// The bits of each token, as RFC 1974 repeats them from ANSI X3.241.

#include "core/base/words.h"
#include "core/lzs/tokens.h"

namespace lowlink::lzs {

inline constexpr unsigned raw_byte_bits = 9;
inline constexpr unsigned short_offset_bits = 9;
inline constexpr unsigned long_offset_bits = 13;
inline constexpr Code end_marker_code{0b11 << 7, short_offset_bits};

inline constexpr size_t min_length = 2;
// A longer string takes another 1111 for each `length_step` octets.
inline constexpr size_t max_plain_length = 22;
inline constexpr size_t length_step = 15;

constexpr Code raw_byte_code(uint8_t octet) {
  return {octet, raw_byte_bits};
}

constexpr Code offset_code(uint32_t offset) {
  const bool is_short = offset - 1 < max_short_offset;
  return {static_cast<uint32_t>(offset | choose(is_short, 0b11 << 7, 0b10 << 11)),
          static_cast<uint32_t>(choose(is_short, short_offset_bits, long_offset_bits))};
}

// For `min_length` to `max_plain_length`.
constexpr Code length_code(uint32_t length) {
  if (length < 5) return {length - 2, 2};
  if (length < 8) return {0b1100 | (length - 5), 4};
  return {0b11110000 | (length - 8), 8};
}

template <class Writer>
void put_string(Writer& writer, uint32_t offset, size_t length) {
  writer.put(offset_code(offset));
  for (; length > max_plain_length; length -= length_step) writer.put({0b1111, 4});
  writer.put(length_code(length));
}

// Packs codes into memory that has room for them and for one word more.
class CodeWriter {
 public:
  explicit CodeWriter(uint8_t* out) : out_(out) {}

  void put(Code code) {
    bits_ = bits_ << code.bits | code.value;
    count_ += code.bits;
    store_word<std::endian::big>(out_, bits_ << (64 - count_));
    out_ += count_ / 8;
    count_ %= 8;
  }

  // Past the last octet, which is filled with zeros.
  uint8_t* end() const { return out_ + (count_ > 0 ? 1 : 0); }

 private:
  uint8_t* out_;
  uint64_t bits_ = 0;
  unsigned count_ = 0;
};

}  // namespace lowlink::lzs
