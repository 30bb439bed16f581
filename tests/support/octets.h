#pragma once

#include <random>

#include "core/base/hex.h"

namespace lowlink::test {

inline Bytes hex(std::string_view text) {
  return from_hex(text).value();
}

inline Bytes text(std::string_view characters) {
  return {characters.begin(), characters.end()};
}

inline Bytes operator+(Bytes left, const Bytes& right) {
  append(left, right);
  return left;
}

inline Bytes random_octets(std::mt19937& random, size_t length) {
  Bytes octets(length);
  for (uint8_t& octet : octets) octet = static_cast<uint8_t>(random());
  return octets;
}

}  // namespace lowlink::test
