#pragma once

#include <random>

#include "core/base/bytes.h"

namespace lowlink::test {

// Random octets, among which runs of the `special` ones start once in `rarity` octets. With a
// rarity of 0 there are none at all.
inline Bytes shaped_octets(std::mt19937& random, size_t length, const Bytes& special,
                           unsigned rarity) {
  Bytes octets;
  while (octets.size() < length) {
    if (rarity != 0 && random() % rarity == 0) {
      const size_t longest = random() % 16 == 0 ? 80 : 3;
      const size_t run = 1 + random() % longest;
      octets.insert(octets.end(), run, special[random() % special.size()]);
    } else if (const uint8_t octet = random();
               std::count(special.begin(), special.end(), octet) == 0) {
      octets.push_back(octet);
    }
  }
  octets.resize(length);
  return octets;
}

// Raw octets mixed with copies from near and far, as LZS likes them.
inline Bytes repetitive_octets(std::mt19937& random, size_t length) {
  const unsigned alphabet = 2U << random() % 8;
  Bytes octets;
  while (octets.size() < length) {
    octets.push_back(random() % alphabet);
    if (random() % 3 != 0) continue;
    const size_t reach = std::min<size_t>(octets.size(), 2U << random() % 12);
    const size_t offset = 1 + random() % reach;
    const size_t longest = random() % 8 == 0 ? 90 : 9;
    for (size_t n = random() % longest; n > 0; --n)
      octets.push_back(octets[octets.size() - offset]);
  }
  octets.resize(length);
  return octets;
}

}  // namespace lowlink::test
