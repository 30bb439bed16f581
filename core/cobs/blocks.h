#pragma once

// The loops that every kind of COBS shares.

#include "core/base/bytes.h"

namespace lowlink::cobs {

enum class Codes : uint8_t {
  classic,
  ppp,      // with 7E substitution
  ppp_zxe,  // and with zero-pair and zero-run codes
};

inline constexpr uint8_t classic_full_block_code = 0xFF;

// Appends the blocks of `payload` and its phantom zero. Returns where in `out` the last one starts,
// which is exact for every set of codes but ppp_zxe.
size_t encode_blocks(ByteView payload, Codes codes, Bytes& out);

struct DecodedBlocks {
  size_t end = 0;  // of the whole blocks; anything here is a bad code or an unfinished block
  bool last_full = false;  // the last whole block implied no zero
  size_t first_zxe = 0;    // the first zero-pair or zero-run code, if this is below `end`
};

// Appends what the whole blocks at the start of `line` stand for, with the last one's zeros.
// PPP's zero-pair and zero-run codes are always read.
DecodedBlocks decode_blocks(ByteView line, Codes codes, Bytes& out);

}  // namespace lowlink::cobs
