#include "generator/traffic/echo.h"

#include "core/base/byte_reader.h"
#include "core/check/internet_checksum.h"

namespace lowlink::traffic {
namespace {

constexpr size_t echo_header_size = 8;
constexpr uint8_t hop_limit = 64;

struct EchoTypes {
  uint8_t request;
  uint8_t reply;
};
constexpr EchoTypes icmp_types{8, 0};
constexpr EchoTypes icmpv6_types{128, 129};

// RFC 4443 section 2.3: only the checksum of ICMPv6 covers the addresses.
uint16_t checksum_of(ByteView message, const Addresses& addresses) {
  if (!addresses.is_ipv6()) return internet_checksum(word_sum(message));
  return internet_checksum(word_sum(message) + word_sum(addresses.source) +
                           word_sum(addresses.destination) + message.size() + icmpv6_protocol);
}

}  // namespace

std::optional<Echo> read_echo(ByteView packet) {
  const std::optional<IpHeader> header = read_ip_header(packet);
  if (!header || header->is_later_fragment) return std::nullopt;
  const bool is_ipv6 = header->addresses.is_ipv6();
  if (header->protocol != (is_ipv6 ? icmpv6_protocol : icmp_protocol)) return std::nullopt;
  if (!is_ipv6 && !has_ipv4_header(packet)) return std::nullopt;

  const ByteView message = packet.subspan(header->payload.offset, header->payload.length);
  const EchoTypes types = is_ipv6 ? icmpv6_types : icmp_types;
  ByteReader reader(message);
  const uint8_t type = reader.u8();
  reader.take(3);
  const Echo echo{type == types.reply, header->addresses, reader.u32(), reader.rest(),
                  !header->has_more_fragments};
  if (!reader.ok() || (type != types.request && type != types.reply)) return std::nullopt;
  if (echo.is_whole && checksum_of(message, echo.addresses) != 0) return std::nullopt;
  return echo;
}

Bytes echo_reply(const Echo& request, ByteView source, size_t longest) {
  const Addresses addresses{to_bytes(source), request.addresses.source};
  const bool is_ipv6 = addresses.is_ipv6();
  const size_t headers_size = (is_ipv6 ? ipv6_header_size : ip_header_size) + echo_header_size;
  const size_t room = std::max(longest, headers_size) - headers_size;

  Bytes message{(is_ipv6 ? icmpv6_types : icmp_types).reply, 0, 0, 0};
  append_big_endian(message, request.identifier_and_sequence, 4);
  append(message, request.data.first(std::min(room, request.data.size())));
  const uint16_t checksum = checksum_of(message, addresses);
  message[2] = checksum >> 8;
  message[3] = checksum & 0xFF;

  Bytes packet;
  if (is_ipv6) {
    packet = {0x60, 0, 0, 0};
    append_big_endian(packet, message.size(), 2);
    packet.insert(packet.end(), {icmpv6_protocol, hop_limit});
  } else {
    packet = {0x45, 0};
    append_big_endian(packet, ip_header_size + message.size(), 2);
    append_big_endian(packet, request.identifier_and_sequence, 2);
    packet.insert(packet.end(), {0, 0, hop_limit, icmp_protocol, 0, 0});
  }
  append(packet, addresses.source);
  append(packet, addresses.destination);
  append(packet, message);
  mend_checksums(packet);
  return packet;
}

}  // namespace lowlink::traffic
