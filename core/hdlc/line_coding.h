#pragma once

#include "core/base/bytes.h"

namespace lowlink::hdlc {

// How a bit-synchronous line's bits are stored in octets.
struct LineCoding {
  bool msb_first = false;  // the first bit of the line is the high bit of an octet
  bool nrzi = false;       // a zero is a change of level

  bool operator==(const LineCoding&) const = default;
};

// Converts between a line coding and NRZ with the first bit low, in place and in any cut. One
// object serves one stream. The level before the first bit is taken as 1.
class LineCoder {
 public:
  explicit LineCoder(LineCoding coding) : coding_(coding) {}

  void encode(std::span<uint8_t> octets);
  void decode(std::span<uint8_t> octets);

 private:
  LineCoding coding_;
  bool level_ = true;
};

}  // namespace lowlink::hdlc
