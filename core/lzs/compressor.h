#pragma once

#include "core/base/bytes.h"

namespace lowlink::lzs {

enum class Level : uint8_t {
  fast,
  best,  // the shortest parse whose strings hold at most 65,535 octets each, in linear time
};

// Appends one block: tokens, the end marker, and zeros to fill its last octet. `history` is the
// plaintext that came before. The output depends on the arguments alone, on every platform.
void compress(ByteView plaintext, ByteView history, Level level, Bytes& out);

}  // namespace lowlink::lzs
