#pragma once

// FTDI's USB adapters put two status octets before each inbound packet.

#include <optional>

#include "core/base/bytes.h"

namespace lowlink::plugin {

inline constexpr uint16_t ftdi_vendor = 0x0403;

// For a capture that lacks the device's descriptor: the first status octet gives the packet size in
// its low bits, and the second is the line status of an idle or a busy transmitter.
inline bool starts_with_ftdi_status(ByteView transfer) {
  return transfer.size() >= 2 && ((transfer[0] & 0x0F) == 1 || (transfer[0] & 0x0F) == 2) &&
         (transfer[1] == 0x60 || transfer[1] == 0x00);
}

inline Bytes without_ftdi_status(ByteView transfer) {
  constexpr uint8_t high_speed = 0x02;
  const size_t packet_size = !transfer.empty() && (transfer[0] & high_speed) != 0 ? 512 : 64;
  Bytes line;
  while (transfer.size() > 2) {
    const ByteView packet = transfer.first(std::min(packet_size, transfer.size()));
    append(line, packet.subspan(2));
    transfer = transfer.subspan(packet.size());
  }
  return line;
}

}  // namespace lowlink::plugin
