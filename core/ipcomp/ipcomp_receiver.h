#pragma once

#include "core/compression/receiving.h"

namespace lowlink::ipcomp {

// Whether `datagram`, from its IPComp header on, is compressed with LZS.
bool is_lzs(ByteView datagram);

// The result's header holds the next header and the flags. Requires is_lzs().
compression::Result receive(ByteView datagram, const Arrival& arrival);

}  // namespace lowlink::ipcomp
