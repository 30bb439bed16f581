#include "core/hdlc/line_coding.h"

namespace lowlink::hdlc {
namespace {

uint8_t mirrored(uint8_t octet) {
  octet = octet << 4 | octet >> 4;
  octet = (octet & 0x33) << 2 | (octet >> 2 & 0x33);
  return (octet & 0x55) << 1 | (octet >> 1 & 0x55);
}

void mirror(std::span<uint8_t> octets) {
  for (uint8_t& octet : octets) octet = mirrored(octet);
}

}  // namespace

void LineCoder::encode(std::span<uint8_t> octets) {
  if (coding_.nrzi) {
    for (uint8_t& octet : octets) {
      // Each level is the parity of the changes so far.
      unsigned levels = ~octet;
      for (const unsigned shift : {1, 2, 4}) levels ^= levels << shift;
      octet = level_ ? ~levels : levels;
      level_ = (octet & 0x80) != 0;
    }
  }
  if (coding_.msb_first) mirror(octets);
}

void LineCoder::decode(std::span<uint8_t> octets) {
  if (coding_.msb_first) mirror(octets);
  if (!coding_.nrzi) return;
  for (uint8_t& octet : octets) {
    const unsigned levels_before = octet << 1 | (level_ ? 1 : 0);
    level_ = (octet & 0x80) != 0;
    octet = ~(octet ^ levels_before);
  }
}

}  // namespace lowlink::hdlc
