#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace lowlink {

using Bytes = std::vector<uint8_t>;
using ByteView = std::span<const uint8_t>;

inline Bytes to_bytes(ByteView octets) {
  return {octets.begin(), octets.end()};
}

inline void append(Bytes& out, ByteView octets) {
  out.insert(out.end(), octets.begin(), octets.end());
}

// Appends the low `width` octets of `value`, most significant first.
inline void append_big_endian(Bytes& out, uint32_t value, size_t width) {
  while (width-- > 0) out.push_back(static_cast<uint8_t>(value >> (8 * width)));
}

inline void append_little_endian(Bytes& out, uint32_t value, size_t width) {
  for (size_t i = 0; i < width; ++i) out.push_back(static_cast<uint8_t>(value >> (8 * i)));
}

inline bool starts_with(ByteView octets, std::initializer_list<uint8_t> prefix) {
  return octets.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), octets.begin());
}

// A run of octets within some buffer.
struct Range {
  size_t offset = 0;
  size_t length = 0;

  size_t end() const { return offset + length; }
  bool operator==(const Range&) const = default;
};

}  // namespace lowlink
