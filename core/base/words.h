#pragma once

// Eight octets at a time, at any alignment and on hosts of either byte order.

#include <bit>
#include <cstring>

#include "core/base/bytes.h"

namespace lowlink {

inline constexpr size_t word_size = sizeof(uint64_t);

template <std::endian order>
uint64_t load_word(const uint8_t* octets) {
  uint64_t word = 0;
  std::memcpy(&word, octets, word_size);
  return order == std::endian::native ? word : __builtin_bswap64(word);
}

// The word at `offset`, with `padding` for each octet past the end.
template <std::endian order>
inline uint64_t load_word(ByteView octets, size_t offset, uint8_t padding = 0) {
  if (offset + word_size <= octets.size()) [[likely]] {
    return load_word<order>(octets.data() + offset);
  }
  uint64_t word = padding * 0x0101010101010101U;
  if (offset < octets.size() && octets.size() >= word_size) {
    const size_t bits = 8 * (octets.size() - offset);
    word =
        word << bits | load_word<std::endian::little>(octets.last(word_size).data()) >> (64 - bits);
  } else {
    for (size_t at = octets.size(); at > offset; --at) word = word << 8 | octets[at - 1];
  }
  return order == std::endian::little ? word : __builtin_bswap64(word);
}

template <std::endian order>
void store_word(uint8_t* octets, uint64_t word) {
  if (order != std::endian::native) word = __builtin_bswap64(word);
  std::memcpy(octets, &word, word_size);
}

// `count` is below 64.
constexpr uint64_t low_bits(size_t count) {
  return (uint64_t{1} << count) - 1;
}

// A conditional that compiles to no branch, for conditions that the data makes unpredictable.
constexpr uint64_t choose(bool condition, uint64_t if_true, uint64_t if_false) {
  return if_false ^ ((if_true ^ if_false) & (0 - static_cast<uint64_t>(condition)));
}

}  // namespace lowlink
