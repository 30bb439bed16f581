#include "core/lzs/tokens.h"

#include <utility>

#include "core/lzs/token_codes.h"

namespace lowlink::lzs {

TokenReader::TokenReader(ByteView block, bool zero_appended, size_t first_bit)
    : block_(block), end_bit_(8 * (block.size() + (zero_appended ? 1 : 0))), bit_(first_bit) {}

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
  const uint64_t bits = load_word<std::endian::big>(block_, bit_ / 8) << bit_ % 8;
  bit_ += count;
  return bits >> (64 - count);
}

size_t TokenReader::take_length() {
  size_t length = 2 + take(2);
  if (length == 5) length += take(2);
  if (length < 8) return length;
  for (unsigned nibble = 15; nibble == 15; length += nibble) nibble = take(4);
  return length;
}

void TokenWriter::raw_byte(uint8_t octet) {
  put(raw_byte_code(octet));
}

void TokenWriter::string(uint16_t offset, size_t length) {
  put_string(*this, offset & max_offset, std::max(length, min_length));
}

void TokenWriter::end_marker() {
  put(end_marker_code);
}

Bytes TokenWriter::finish(bool pad_with_ones) {
  const unsigned padding = (8 - bit_count_) % 8;
  put({pad_with_ones ? (1U << padding) - 1 : 0, padding});
  return std::exchange(block_, {});
}

void TokenWriter::put(Code code) {
  bits_ = bits_ << code.bits | code.value;
  bit_count_ += code.bits;
  while (bit_count_ >= 8) {
    bit_count_ -= 8;
    block_.push_back(bits_ >> bit_count_);
  }
}

}  // namespace lowlink::lzs
