#include "tests/support/wire.h"

#include "core/cobs/ppp_cobs.h"
#include "core/lzs/compressor.h"

namespace lowlink::test {
namespace {

void set_checksum(Bytes& octets, size_t offset, const Bytes& pseudo_header = {}) {
  const Bytes all = pseudo_header + octets;
  uint32_t sum = 0;
  for (size_t i = 0; i < all.size(); ++i) sum = (sum + (all[i] << (i % 2 == 0 ? 8 : 0))) % 0xFFFF;
  octets[offset] = ~sum >> 8;
  octets[offset + 1] = ~sum;
}

Bytes addresses(Direction direction) {
  return hex(direction == sent ? "C0000201 C0000202" : "C0000202 C0000201");
}

}  // namespace

Bytes ipv4(uint8_t protocol, const Bytes& payload, Direction direction) {
  Bytes header = hex("45 00");
  append_big_endian(header, 20 + payload.size(), 2);
  header = header + hex("0001 0000 40") + Bytes{protocol, 0, 0} + addresses(direction);
  set_checksum(header, 10);
  return header + payload;
}

Bytes udp_segment(const Bytes& payload, Direction direction, uint16_t source_port,
                  uint16_t destination_port) {
  Bytes length;
  append_big_endian(length, 8 + payload.size(), 2);
  Bytes segment;
  append_big_endian(segment, source_port << 16 | destination_port, 4);
  segment = segment + length + hex("0000") + payload;
  set_checksum(segment, 6, addresses(direction) + hex("0011") + length);
  return segment;
}

Bytes udp(const Bytes& payload, Direction direction) {
  return ipv4(17, udp_segment(payload, direction), direction);
}

Bytes udp_packet(const Bytes& payload, Direction direction) {
  return ppp::make_packet(ppp::protocol::ipv4, udp(payload, direction));
}

Bytes telemetry(std::mt19937& random) {
  constexpr const char* words[] = {"pressure ", "ok ",   "tank ",  "17.5 ",
                                   "north ",    "gate ", "closed "};
  if (random() % 5 == 0) return random_octets(random, 1 + random() % 200);
  Bytes payload = text(std::to_string(random()));
  for (size_t count = random() % 60; count > 0; --count) {
    append(payload, text(words[random() % std::size(words)]));
  }
  return payload;
}

Bytes with_fcs(Bytes content, FcsWidth width) {
  append_fcs(content, width);
  return content;
}

Bytes stuffed(const Bytes& content, uint32_t accm, FcsWidth width) {
  Bytes line{hdlc::flag};
  hdlc::stuff_octets(with_fcs(content, width), accm, line);
  return line + Bytes{hdlc::flag};
}

Bytes cobs_framed(const Bytes& content, bool zxe) {
  Bytes line{hdlc::flag};
  cobs::encode_ppp(with_fcs(content), zxe, line);
  return line + Bytes{hdlc::flag};
}

Bytes lzs_block(const Bytes& plaintext) {
  Bytes block;
  lzs::compress(plaintext, {}, lzs::Level::fast, block);
  return block;
}

Bytes control(uint16_t protocol, ppp::Code code, const Bytes& data, uint8_t identifier) {
  return ppp::make_packet(protocol, ppp::make_control_packet(code, identifier, data));
}

std::vector<Directed> handshake(uint16_t protocol, const Bytes& for_sent,
                                const Bytes& for_received) {
  return {{sent, control(protocol, ppp::Code::configure_request, for_received)},
          {received, control(protocol, ppp::Code::configure_request, for_sent)},
          {received, control(protocol, ppp::Code::configure_ack, for_received)},
          {sent, control(protocol, ppp::Code::configure_ack, for_sent)}};
}

}  // namespace lowlink::test
