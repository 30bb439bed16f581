#pragma once

// The two ways in which the compressor cuts plaintext into tokens.

#include "core/lzs/token_codes.h"

namespace lowlink::lzs {

// Each writes the tokens of `plaintext`, but no end marker, and returns the advanced writer.
// `history` holds at most max_offset octets.
CodeWriter write_greedy_parse(ByteView plaintext, ByteView history, CodeWriter writer);
CodeWriter write_shortest_parse(ByteView plaintext, ByteView history, CodeWriter writer);

}  // namespace lowlink::lzs
