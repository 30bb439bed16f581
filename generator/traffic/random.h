#pragma once

#include "core/base/bytes.h"

namespace lowlink::traffic {

// SplitMix64. The standard library's distributions differ between platforms; this does not.
class Random {
 public:
  // Each use has its own stream, so that adding a fault changes no flow's content.
  enum class Use : uint8_t { content, fault_place, fault_detail, reads };

  Random(uint64_t seed, Use use, uint64_t index) : state_(seed) {
    state_ = next() ^ (index << 8 | static_cast<uint8_t>(use));
    state_ = next();
  }

  uint64_t next() {
    uint64_t value = state_ += 0x9E3779B97F4A7C15;
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
    value = (value ^ value >> 27) * 0x94D049BB133111EB;
    return value ^ value >> 31;
  }

  // `limit` is from 1 to 2^32.
  uint64_t below(uint64_t limit) { return (next() >> 32) * limit >> 32; }

  bool chance(double probability) {
    return static_cast<double>(next() >> 11) < probability * 0x1p53;
  }

  void append_to(Bytes& out, size_t length) {
    uint64_t word = 0;
    out.resize(out.size() + length);
    for (size_t i = 0; i < length; ++i, word >>= 8) {
      if (i % 8 == 0) word = next();
      out[out.size() - length + i] = static_cast<uint8_t>(word);
    }
  }

 private:
  uint64_t state_;
};

}  // namespace lowlink::traffic
