#pragma once

// IP packets with valid checksums, between the link's two ends.

#include <optional>
#include <string>

#include "core/base/bytes.h"
#include "core/base/direction.h"

namespace lowlink::traffic {

inline constexpr size_t ip_header_size = 20;
inline constexpr size_t ipv6_header_size = 40;
inline constexpr size_t udp_header_size = 8;

inline constexpr uint8_t icmp_protocol = 1;
inline constexpr uint8_t tcp_protocol = 6;
inline constexpr uint8_t udp_protocol = 17;
inline constexpr uint8_t icmpv6_protocol = 58;

// Of the end that sends in this direction, from the ranges kept for documentation.
constexpr uint32_t address_of(Direction direction) {
  return direction == Direction::sent ? 0xC0000201 : 0xC6336401;
}

struct Route {
  Direction direction = Direction::sent;
  uint16_t identification = 0;
  uint16_t source_port = 0;
  uint16_t destination_port = 0;
};

struct TcpHeader {
  static constexpr uint8_t fin = 0x01;
  static constexpr uint8_t syn = 0x02;
  static constexpr uint8_t push = 0x08;
  static constexpr uint8_t ack = 0x10;

  uint32_t sequence = 0;
  uint32_t acknowledgement = 0;
  uint8_t flags = ack;
};

Bytes udp_packet(const Route& route, ByteView payload);
Bytes tcp_packet(const Route& route, const TcpHeader& header, ByteView payload);
Bytes echo_request(const Route& route, ByteView payload);

// The length that an IPv4 or IPv6 header gives its packet. Nothing if `octets` start with neither.
std::optional<size_t> ip_length(ByteView octets);

// Of four octets each, or of sixteen.
struct Addresses {
  Bytes source;
  Bytes destination;

  bool is_ipv6() const { return source.size() == 16; }
};

// "192.0.2.1" or "fe80::1".
std::string address_text(ByteView address);
std::optional<uint32_t> read_ipv4_address(const std::string& text);

// Of IPv4, or of IPv6, whose extension headers count as payload.
struct IpHeader {
  Addresses addresses;
  uint8_t protocol = 0;
  Range payload;
  bool has_more_fragments = false;
  bool is_later_fragment = false;
};

// Nothing unless `octets` start with a whole packet.
std::optional<IpHeader> read_ip_header(ByteView octets);

// Gives a packet of that version of IP other addresses. The checksums change with them as in RFC
// 1624, so that a good one stays good and a bad one bad.
void readdress(std::span<uint8_t> packet, const Addresses& addresses);

// The header and the payload of a whole IPv4 packet that is no fragment.
struct IpParts {
  ByteView header;
  uint8_t protocol = 0;
  ByteView payload;
};

std::optional<IpParts> split_ipv4(ByteView packet);
// The same for UDP, TCP and ICMP only. IPComp is applied to no others, since a capture's check
// could not tell those from IPComp's own payload.
std::optional<IpParts> split_common_ipv4(ByteView packet);

// The packet with another payload, and its length and header checksum to match.
Bytes with_payload(const IpParts& packet, uint8_t protocol, ByteView payload);

// Computes the checksums of IPv4 and of TCP, UDP or ICMP again, where the packet allows.
void mend_checksums(std::span<uint8_t> packet);

}  // namespace lowlink::traffic
