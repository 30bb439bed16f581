#include "generator/traffic/ip.h"

#include <arpa/inet.h>

#include "core/base/byte_reader.h"
#include "core/check/internet_checksum.h"

namespace lowlink::traffic {
namespace {

constexpr size_t length_offset = 2;
constexpr size_t fragment_offset = 6;
constexpr size_t protocol_offset = 9;
constexpr size_t checksum_offset = 10;
constexpr size_t addresses_offset = 12;
constexpr size_t ipv6_protocol_offset = 6;
constexpr size_t ipv6_addresses_offset = 8;
constexpr uint16_t more_fragments_bit = 0x2000;
constexpr uint16_t fragment_offset_bits = 0x1FFF;

uint16_t word_at(ByteView octets, size_t offset) {
  return ByteReader(octets.subspan(offset)).u16();
}

void put_word(std::span<uint8_t> octets, size_t offset, size_t value) {
  octets[offset] = static_cast<uint8_t>(value >> 8);
  octets[offset + 1] = static_cast<uint8_t>(value);
}

void put_checksum(std::span<uint8_t> octets, size_t offset, uint64_t pseudo_header = 0) {
  if (offset + 2 > octets.size()) return;
  put_word(octets, offset, 0);
  put_word(octets, offset, internet_checksum(pseudo_header + word_sum(octets)));
}

// Where the payload has a checksum that covers the addresses.
std::optional<size_t> pseudo_header_checksum_offset(uint8_t protocol) {
  if (protocol == tcp_protocol) return 16;
  if (protocol == udp_protocol) return 6;
  return protocol == icmpv6_protocol ? std::optional(2) : std::nullopt;
}

// Headers are written in rows of 32 bits, as their RFCs draw them.
constexpr uint32_t row_of(uint16_t first, uint16_t second) {
  return static_cast<uint32_t>(first) << 16 | second;
}

Bytes ip_packet(const Route& route, uint8_t protocol, std::initializer_list<uint32_t> header,
                ByteView payload) {
  constexpr uint8_t time_to_live = 64;
  const size_t size = ip_header_size + 4 * header.size() + payload.size();
  Bytes packet;
  packet.reserve(size);
  for (const uint32_t row : {row_of(0x4500, size), row_of(route.identification, 0),
                             row_of(time_to_live << 8 | protocol, 0), address_of(route.direction),
                             address_of(opposite(route.direction))}) {
    append_big_endian(packet, row, 4);
  }
  for (const uint32_t row : header) append_big_endian(packet, row, 4);
  append(packet, payload);
  mend_checksums(packet);
  return packet;
}

}  // namespace

Bytes udp_packet(const Route& route, ByteView payload) {
  const uint32_t ports = row_of(route.source_port, route.destination_port);
  return ip_packet(route, udp_protocol, {ports, row_of(udp_header_size + payload.size(), 0)},
                   payload);
}

Bytes tcp_packet(const Route& route, const TcpHeader& header, ByteView payload) {
  const uint32_t ports = row_of(route.source_port, route.destination_port);
  const uint32_t flags_and_window = row_of(0x5000 | header.flags, 0xFFFF);
  return ip_packet(route, tcp_protocol,
                   {ports, header.sequence, header.acknowledgement, flags_and_window, 0}, payload);
}

Bytes echo_request(const Route& route, ByteView payload) {
  const uint32_t identifier_and_sequence = row_of(route.source_port, route.identification);
  return ip_packet(route, icmp_protocol, {row_of(0x0800, 0), identifier_and_sequence}, payload);
}

std::optional<size_t> ip_length(ByteView octets) {
  constexpr size_t ipv6_length_offset = 4;
  if (octets.size() < ip_header_size) return std::nullopt;
  if (octets[0] >> 4 == 6) return ipv6_header_size + word_at(octets, ipv6_length_offset);
  const size_t length = word_at(octets, length_offset);
  return octets[0] >> 4 == 4 && length >= ip_header_size ? std::optional(length) : std::nullopt;
}

std::string address_text(ByteView address) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  inet_ntop(address.size() == 4 ? AF_INET : AF_INET6, address.data(), text.data(), text.size());
  return text.data();
}

std::optional<uint32_t> read_ipv4_address(const std::string& text) {
  std::array<uint8_t, 4> octets{};
  if (inet_pton(AF_INET, text.c_str(), octets.data()) != 1) return std::nullopt;
  return ByteReader(octets).u32();
}

std::optional<IpHeader> read_ip_header(ByteView octets) {
  const std::optional<size_t> length = ip_length(octets);
  if (!length || *length > octets.size()) return std::nullopt;
  const bool is_ipv6 = octets[0] >> 4 == 6;
  const size_t header_size = is_ipv6 ? ipv6_header_size : ipv4_header_length(octets);
  if (header_size < ip_header_size || header_size > *length) return std::nullopt;

  ByteReader addresses(octets.subspan(is_ipv6 ? ipv6_addresses_offset : addresses_offset));
  const size_t address_size = is_ipv6 ? 16 : 4;
  const uint16_t fragment = is_ipv6 ? 0 : word_at(octets, fragment_offset);
  return IpHeader{{to_bytes(addresses.take(address_size)), to_bytes(addresses.take(address_size))},
                  octets[is_ipv6 ? ipv6_protocol_offset : protocol_offset],
                  {header_size, *length - header_size},
                  (fragment & more_fragments_bit) != 0,
                  (fragment & fragment_offset_bits) != 0};
}

void readdress(std::span<uint8_t> packet, const Addresses& addresses) {
  const std::optional<IpHeader> header = read_ip_header(packet);
  if (!header || header->addresses.is_ipv6() != addresses.is_ipv6()) return;
  const auto sum_of = [](const Addresses& both) {
    return word_sum(both.source) + word_sum(both.destination);
  };
  const uint64_t change = internet_checksum(sum_of(header->addresses)) + sum_of(addresses);
  const auto updated = [&](size_t offset) {
    return internet_checksum((word_at(packet, offset) ^ 0xFFFFU) + change);
  };

  auto next = packet.begin() + (addresses.is_ipv6() ? ipv6_addresses_offset : addresses_offset);
  next = std::ranges::copy(addresses.source, next).out;
  std::ranges::copy(addresses.destination, next);
  if (!addresses.is_ipv6()) put_word(packet, checksum_offset, updated(checksum_offset));

  const std::optional<size_t> within = pseudo_header_checksum_offset(header->protocol);
  if (!within || header->is_later_fragment || *within + 2 > header->payload.length) return;
  const size_t offset = header->payload.offset + *within;
  // In UDP, zero means that there is no checksum.
  const bool is_udp = header->protocol == udp_protocol;
  if (is_udp && word_at(packet, offset) == 0) return;
  const uint16_t checksum = updated(offset);
  put_word(packet, offset, is_udp && checksum == 0 ? 0xFFFF : checksum);
}

std::optional<IpParts> split_ipv4(ByteView packet) {
  if (packet.size() < ip_header_size || packet[0] >> 4 != 4) return std::nullopt;
  const size_t header_size = ipv4_header_length(packet);
  if (header_size < ip_header_size || header_size > packet.size() ||
      word_at(packet, length_offset) != packet.size() ||
      (word_at(packet, fragment_offset) & (more_fragments_bit | fragment_offset_bits)) != 0) {
    return std::nullopt;
  }
  return IpParts{packet.first(header_size), packet[protocol_offset], packet.subspan(header_size)};
}

std::optional<IpParts> split_common_ipv4(ByteView packet) {
  const auto parts = split_ipv4(packet);
  const bool common =
      parts && (parts->protocol == udp_protocol || parts->protocol == tcp_protocol ||
                parts->protocol == icmp_protocol);
  return common ? parts : std::nullopt;
}

Bytes with_payload(const IpParts& packet, uint8_t protocol, ByteView payload) {
  Bytes changed = to_bytes(packet.header);
  put_word(changed, length_offset, changed.size() + payload.size());
  changed[protocol_offset] = protocol;
  put_checksum(changed, checksum_offset);
  append(changed, payload);
  return changed;
}

void mend_checksums(std::span<uint8_t> packet) {
  const auto parts = split_ipv4(packet);
  if (!parts) return;
  put_checksum(packet.first(parts->header.size()), checksum_offset);

  const auto payload = packet.subspan(parts->header.size());
  const uint64_t pseudo_header =
      word_sum(packet.subspan(addresses_offset, 8)) + parts->protocol + payload.size();
  if (parts->protocol == icmp_protocol) put_checksum(payload, 2);
  if (parts->protocol == tcp_protocol) put_checksum(payload, 16, pseudo_header);
  if (parts->protocol == udp_protocol && payload.size() >= udp_header_size) {
    put_checksum(payload, 6, pseudo_header);
    if (word_at(payload, 6) == 0) put_word(payload, 6, 0xFFFF);  // zero would mean none
  }
}

}  // namespace lowlink::traffic
