#include "core/hdlc/octet_stuffing.h"

namespace lowlink::hdlc {

void stuff_octets(ByteView frame, const SendingAccm& accm, Bytes& out) {
  for (const uint8_t octet : frame) {
    const bool escaped = octet == flag || octet == control_escape || accm[octet];
    if (escaped) out.push_back(control_escape);
    out.push_back(escaped ? octet ^ escape_bit : octet);
  }
}

Unstuffed unstuff_octets(ByteView line, uint32_t accm, Bytes& out) {
  Unstuffed result;
  bool escaped = false;
  for (const uint8_t octet : line) {
    if (octet < 0x20 && (accm >> octet & 1) != 0) {
      ++result.removed;
    } else if (escaped) {
      out.push_back(octet ^ escape_bit);
      escaped = false;
    } else if (octet == control_escape) {
      escaped = true;
    } else {
      out.push_back(octet);
    }
  }
  result.aborted = escaped;
  return result;
}

}  // namespace lowlink::hdlc
