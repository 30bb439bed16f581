#pragma once

#include "core/compression/receiving.h"

namespace lowlink::deflate {

// RFC 1979 section 2, for one packet of protocol 00FD and its history's context.
compression::Result receive(const Format& format, compression::Context& context,
                            ByteView information, const Arrival& arrival);

// Section 2, "Data Expansion": a packet that went under its own protocol number enters the history
// and is counted all the same. `packet` starts with the shortest form of its protocol field.
compression::Result receive_uncompressed(compression::Context& context, ByteView packet,
                                         const Arrival& arrival);

}  // namespace lowlink::deflate
