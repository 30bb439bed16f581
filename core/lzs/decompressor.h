#pragma once

#include "core/base/bytes.h"
#include "core/base/limits.h"

namespace lowlink::lzs {

struct Decompressed {
  enum class Status : uint8_t {
    ok,
    offset_before_start,
    zero_offset,
    no_end_marker,
    too_long,
  };

  Status status = Status::ok;
  size_t bit = 0;  // just past the end marker, or the first bit of the token at fault
};

// Appends the plaintext of one block, up to the token at fault and to `limit` octets at most.
// `history` is the plaintext that came before, and must not lie within `out`. The block is read as
// if one 00 followed it: a `bit` past its end tells that this octet was needed.
Decompressed decompress(ByteView block, ByteView history, Bytes& out, size_t limit = max_packet);

}  // namespace lowlink::lzs
