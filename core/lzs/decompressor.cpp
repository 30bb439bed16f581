// A quick loop takes the ordinary tokens, with no branch on their kind. It stops at anything else:
// a long or overlapping string, the end marker, a fault. TokenReader then takes that one token.

#include "core/lzs/decompressor.h"

#include <array>

#include "core/lzs/token_codes.h"

namespace lowlink::lzs {
namespace {

// The quick loop copies this much for every token.
constexpr size_t copy_size = 16;

// A raw byte is copied from here, as a string is from the window.
constexpr auto every_octet = [] {
  std::array<uint8_t, 256 + copy_size> octets{};
  for (size_t i = 0; i < octets.size(); ++i) octets[i] = i;
  return octets;
}();

// What the eight bits after an offset say.
struct LengthEntry {
  uint8_t length;
  uint8_t bits;
};

constexpr auto length_entries = [] {
  std::array<LengthEntry, 256> entries{};
  entries.fill({0xFF, 0});
  for (uint8_t length = min_length; length <= max_plain_length; ++length) {
    const Code code = length_code(length);
    const unsigned free_bits = 8 - code.bits;
    std::fill_n(entries.begin() + (code.value << free_bits), 1 << free_bits,
                LengthEntry{length, static_cast<uint8_t>(code.bits)});
  }
  return entries;
}();

// The history and the new plaintext in one piece of memory, which slides when it is full.
class Decoder {
 public:
  Decoder(ByteView history, Bytes& out, size_t limit) : out_(out), allowed_(limit) {
    const ByteView reachable = history.last(std::min(history.size(), max_offset));
    std::copy(reachable.begin(), reachable.end(), window_.begin());
    fresh_ = end_ = reachable.size();
  }

  Decompressed run(ByteView block) {
    using enum Decompressed::Status;
    for (size_t bit = 0;;) {
      bit = take_ordinary_tokens(block, bit);
      const Token token = TokenReader(block, true, bit).next();
      if (token.kind == Token::Kind::end_marker) return {ok, token.end_bit};
      if (token.kind == Token::Kind::zero_offset) return {zero_offset, bit};
      if (token.kind == Token::Kind::cut_short) return {no_end_marker, bit};
      if (token.offset > end_) return {offset_before_start, bit};
      if (token.length > allowed()) return {too_long, bit};
      take(token);
      bit = token.end_bit;
    }
  }

  void flush() {
    append(out_, std::span(window_).subspan(fresh_, end_ - fresh_));
    allowed_ = allowed();
    fresh_ = end_;
  }

 private:
  static constexpr size_t capacity = 8192;

  size_t allowed() const { return allowed_ - (end_ - fresh_); }

  // Returns the first bit of the token at which it stopped.
  size_t take_ordinary_tokens(ByteView block, size_t bit) {
    uint8_t* const window = window_.data();
    size_t end = end_;
    const size_t stop = end + std::min(capacity - end, allowed());
    while (bit / 8 + word_size <= block.size() && end + 2 * copy_size <= stop) {
      uint64_t bits = load_word<std::endian::big>(block.data() + bit / 8) << bit % 8;
#pragma GCC unroll 2
      for (int token = 0; token < 2; ++token) {
        const bool string = bits >> 63 != 0;
        const bool short_form = bits >> 62 == 0b11;
        const bool long_form = bits >> 62 == 0b10;
        const unsigned head_bits = long_form ? long_offset_bits : short_offset_bits;
        const size_t value = bits >> (64 - head_bits) & choose(short_form, 0x7F, 0x7FF);
        const LengthEntry entry = length_entries[bits << head_bits >> 56];
        const size_t length = choose(string, entry.length, 1);
        const bool odd = (length > std::min(value, copy_size)) | (value > end);
        if (string & odd) [[unlikely]] {
          end_ = end;
          return bit;
        }
        const std::array<const uint8_t*, 2> sources{every_octet.data() + (value & 0xFF),
                                                    window + end - choose(string, value, 0)};
        std::memmove(window + end, sources[string ? 1 : 0], copy_size);
        end += length;
        const unsigned used = head_bits + choose(string, entry.bits, 0);
        bits <<= used;
        bit += used;
      }
    }
    end_ = end;
    return bit;
  }

  void take(const Token& token) {
    for (size_t left = token.length; left > 0;) {
      if (end_ == capacity) slide();
      const size_t count = std::min(left, capacity - end_);
      uint8_t* const to = window_.data() + end_;
      if (token.kind == Token::Kind::raw_byte) {
        *to = token.raw_byte;
      } else if (token.offset == 1) {
        std::memset(to, to[-1], count);
      } else if (token.offset >= word_size) {
        for (size_t i = 0; i < count; i += word_size) {
          std::memcpy(to + i, to + i - token.offset, word_size);
        }
      } else {
        for (size_t i = 0; i < count; ++i) to[i] = (to - token.offset)[i];
      }
      end_ += count;
      left -= count;
    }
  }

  void slide() {
    flush();
    std::memcpy(window_.data(), window_.data() + end_ - max_offset, max_offset);
    fresh_ = end_ = max_offset;
  }

  std::array<uint8_t, capacity + copy_size> window_;
  Bytes& out_;
  size_t allowed_;  // octets that may still go to out_
  size_t fresh_;    // the first octet that is not yet in out_
  size_t end_;
};

}  // namespace

Decompressed decompress(ByteView block, ByteView history, Bytes& out, size_t limit) {
  Decoder decoder(history, out, limit);
  const Decompressed result = decoder.run(block);
  decoder.flush();
  return result;
}

}  // namespace lowlink::lzs
