#pragma once

// How well a packet fits a format and a history, in bits as payload::Evidence counts them.

#include "core/compression/receiver.h"
#include "core/payload/evidence.h"

namespace lowlink::compression {

struct Weight {
  // Ranks this reading against others of the same packet.
  int fit = 0;
  // Speaks for LZS against any other data. It leaves out what MPPC, MPPE and Deflate have too.
  int proof = 0;
  // The reading found a fault.
  bool faulty = false;
  payload::Evidence inner;
};

Weight weigh(const Format& format, const Receiver::Trial& trial, const Arrival& arrival);

// An uncompressed packet of MPPC (RFC 2118) is octet for octet one of LZS-DCP or of extended mode.
bool could_be_plain_mppc(ByteView information);

}  // namespace lowlink::compression
