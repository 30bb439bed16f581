#pragma once

// Pings: the Echo and Echo Reply of ICMP (RFC 792) and of ICMPv6 (RFC 4443 section 4).

#include "generator/traffic/ip.h"

namespace lowlink::traffic {

struct Echo {
  bool is_reply = false;
  Addresses addresses;
  uint32_t identifier_and_sequence = 0;
  ByteView data;
  bool is_whole = true;  // false for the first of several IPv4 fragments, with part of the data
};

// Nothing for any other packet, or for one with a bad checksum.
std::optional<Echo> read_echo(ByteView packet);

// The reply to `request`, from `source`. As RFC 1122 section 3.2.2.6 has it for a host that does
// not fragment, the data is cut so that the packet has at most `longest` octets.
Bytes echo_reply(const Echo& request, ByteView source, size_t longest);

}  // namespace lowlink::traffic
