#include "core/check/fcs.h"

#include <libdeflate.h>

#include "core/base/words.h"

namespace lowlink {

uint32_t fcs32(ByteView content) {
  return libdeflate_crc32(0, content.data(), content.size());
}

uint32_t fcs_of(ByteView content, FcsWidth width) {
  switch (width) {
    case FcsWidth::fcs16: return fcs16(content);
    case FcsWidth::fcs32: return fcs32(content);
    case FcsWidth::none: break;
  }
  return 0;
}

void append_fcs(Bytes& frame, FcsWidth width, uint32_t damage) {
  append_little_endian(frame, fcs_of(frame, width) ^ damage, size_of(width));
}

bool fcs_is_good(ByteView frame, FcsWidth width) {
  // The complements of RFC 1662's good final values, F0B8 and DEBB20E3.
  constexpr uint16_t good_fcs16 = 0x0F47;
  constexpr uint32_t good_fcs32 = 0x2144DF1C;

  if (width == FcsWidth::none) return true;
  if (frame.size() < size_of(width)) return false;
  return width == FcsWidth::fcs16 ? fcs16(frame) == good_fcs16 : fcs32(frame) == good_fcs32;
}

uint8_t lcb(ByteView plaintext) {
  uint64_t sum = 0xFF;
  for (size_t at = 0; at < plaintext.size(); at += word_size) {
    sum ^= load_word<std::endian::little>(plaintext, at);
  }
  for (const unsigned shift : {32, 16, 8}) sum ^= sum >> shift;
  return sum;
}

}  // namespace lowlink
