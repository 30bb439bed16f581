#include "core/lzs/tokens.h"

#include <utility>

namespace lowlink::lzs {

TokenReader::TokenReader(ByteView block, bool zero_appended)
    : block_(block), end_bit_(8 * (block.size() + (zero_appended ? 1 : 0))) {}

Token TokenReader::next() {
  Token token{.first_bit = bit_};
  if (take(1) == 0) {
    token.kind = Token::Kind::raw_byte;
    token.raw_byte = take(8);
    token.length = 1;
  } else {
    token.long_offset = take(1) == 0;
    token.offset = take(token.long_offset ? 11 : 7);
    if (token.offset == 0) {
      token.kind = token.long_offset ? Token::Kind::zero_offset : Token::Kind::end_marker;
    } else {
      token.kind = Token::Kind::string;
      token.length = take_length();
    }
  }
  if (bit_ > end_bit_) {
    bit_ = end_bit_;
    token = {.first_bit = token.first_bit};
  }
  token.end_bit = bit_;
  return token;
}

unsigned TokenReader::take(unsigned count) {
  uint32_t window = 0;
  for (size_t at = bit_ / 8; at < bit_ / 8 + 3; ++at) {
    window = window << 8 | (at < block_.size() ? block_[at] : 0);
  }
  const unsigned value = window >> (24 - bit_ % 8 - count) & ((1U << count) - 1);
  bit_ += count;
  return value;
}

size_t TokenReader::take_length() {
  size_t length = 2 + take(2);
  if (length == 5) length += take(2);
  if (length < 8) return length;
  for (unsigned nibble = 15; nibble == 15; length += nibble) nibble = take(4);
  return length;
}

void TokenWriter::raw_byte(uint8_t octet) {
  put(octet, 9);
}

void TokenWriter::string(uint16_t offset, size_t length) {
  if (offset >= 1 && offset <= max_short_offset) {
    put(0b11 << 7 | offset, 9);
  } else {
    put(0b10 << 11 | (offset & max_offset), 13);
  }
  if (length < 5) return put(std::max<size_t>(length, 2) - 2, 2);
  if (length < 8) return put(0b1100 | (length - 5), 4);
  put(0b1111, 4);
  for (length -= 8; length >= 15; length -= 15) put(0b1111, 4);
  put(length, 4);
}

void TokenWriter::end_marker() {
  put(0b11 << 7, 9);
}

Bytes TokenWriter::finish(bool pad_with_ones) {
  const unsigned padding = (8 - bit_count_) % 8;
  put(pad_with_ones ? (1U << padding) - 1 : 0, padding);
  return std::exchange(block_, {});
}

void TokenWriter::put(uint32_t value, unsigned count) {
  bits_ = bits_ << count | value;
  for (bit_count_ += count; bit_count_ >= 8;) block_.push_back(bits_ >> (bit_count_ -= 8));
}

}  // namespace lowlink::lzs
