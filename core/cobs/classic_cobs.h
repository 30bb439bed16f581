#pragma once

// Zero-delimited COBS and COBS/R. The delimiter is the caller's.

#include <optional>

#include "core/base/bytes.h"

namespace lowlink::cobs {

enum class Variant : uint8_t { classic, reduced };

// Appends the encoding of `payload`. A final FF block is followed by 01 only if `close_full_block`.
void encode_classic(ByteView payload, Variant variant, Bytes& out, bool close_full_block = false);

// Appends the payload of `line`, which must hold no zero. Returns the offset of a code that
// overruns the frame, with that block's data kept; COBS/R has no such fault.
std::optional<size_t> decode_classic(ByteView line, Variant variant, Bytes& out);

}  // namespace lowlink::cobs
