#pragma once

// IPComp (RFC 3173) with LZS (RFC 2395).

#include "core/compression/sending.h"

namespace lowlink::ipcomp {

inline constexpr uint8_t ip_protocol = 108;
inline constexpr uint16_t lzs_cpi = 3;
inline constexpr size_t header_size = 4;

// The IPComp header and the compressed payload, or nothing if that would not be shorter. Of the
// lies, `compress`, `block` and `header_flips`, which sets the flags, apply.
std::optional<Bytes> send(uint8_t next_header, ByteView payload,
                          lzs::Level level = lzs::Level::fast, const compression::Lies& lies = {});

}  // namespace lowlink::ipcomp
