#pragma once

// The LZS bit stream of ANSI X3.241, a token at a time: for showing, recovering and forging. The
// compressor and the decompressor have their own faster loops.

#include "core/base/bytes.h"

namespace lowlink::lzs {

inline constexpr size_t max_offset = 2047;
inline constexpr size_t max_short_offset = 127;

// Up to 25 bits of the stream, the first of them highest.
struct Code {
  uint32_t value = 0;
  uint32_t bits = 0;

  constexpr Code then(Code next) const {
    return {value << next.bits | next.value, bits + next.bits};
  }
};

struct Token {
  enum class Kind : uint8_t {
    raw_byte,
    string,
    end_marker,
    zero_offset,  // an 11-bit offset of zero
    cut_short,    // the input ended inside or before this token
  };

  Kind kind = Kind::cut_short;
  uint8_t raw_byte = 0;
  bool long_offset = false;
  uint16_t offset = 0;
  size_t length = 0;  // octets that the token stands for
  size_t first_bit = 0;
  size_t end_bit = 0;
};

class TokenReader {
 public:
  // With `zero_appended`, reads as if one 00 followed the block.
  TokenReader(ByteView block, bool zero_appended, size_t first_bit = 0);

  Token next();

 private:
  // Bits past the end read as zeros.
  unsigned take(unsigned count);
  size_t take_length();

  ByteView block_;
  size_t end_bit_;
  size_t bit_;
};

class TokenWriter {
 public:
  void raw_byte(uint8_t octet);
  // Takes the 7-bit form where `offset` is 1 to 127, so that 0 gives the illegal 11-bit zero.
  void string(uint16_t offset, size_t length);
  void end_marker();
  // Fills the last octet with zeros, or with ones, and gives the block.
  Bytes finish(bool pad_with_ones = false);

  // Any bits, whether or not they make a token.
  void put(Code code);

 private:
  Bytes block_;
  uint32_t bits_ = 0;
  unsigned bit_count_ = 0;
};

}  // namespace lowlink::lzs
