#pragma once

// Packets, frames and negotiations for the tests of the receivers and the plugin.

#include <random>

#include "core/check/fcs.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/ppp/lcp_options.h"
#include "core/ppp/protocol.h"
#include "tests/support/octets.h"

namespace lowlink::test {

inline constexpr Direction sent = Direction::sent;
inline constexpr Direction received = Direction::received;

// IPv4 between 192.0.2.1 and 192.0.2.2, with valid checksums.
Bytes ipv4(uint8_t protocol, const Bytes& payload, Direction direction = sent);
Bytes udp_segment(const Bytes& payload, Direction direction = sent, uint16_t source_port = 40000,
                  uint16_t destination_port = 40000);
Bytes udp(const Bytes& payload, Direction direction = sent);
// The same from the PPP protocol field on.
Bytes udp_packet(const Bytes& payload, Direction direction = sent);
inline Bytes udp_packet(std::string_view payload) {
  return udp_packet(text(payload));
}

// Words that repeat across packets, as LZS likes them, or now and then random octets.
Bytes telemetry(std::mt19937& random);

inline Bytes addressed(const Bytes& packet) {
  return hex("FF 03") + packet;
}
inline Bytes slice(const Bytes& octets, size_t from, size_t to = SIZE_MAX) {
  return {octets.begin() + from, octets.begin() + std::min(to, octets.size())};
}
Bytes with_fcs(Bytes content, FcsWidth width = FcsWidth::fcs16);

// Line octets, with both flags.
Bytes stuffed(const Bytes& content, uint32_t accm = hdlc::default_accm,
              FcsWidth width = FcsWidth::fcs16);
Bytes cobs_framed(const Bytes& content, bool zxe = false);

// An LZS block with no history.
Bytes lzs_block(const Bytes& plaintext);

Bytes control(uint16_t protocol, ppp::Code code, const Bytes& data, uint8_t identifier = 1);

struct Directed {
  Direction direction;
  Bytes packet;
};

// The four packets that open a protocol. `for_sent` are the options that govern that direction.
std::vector<Directed> handshake(uint16_t protocol, const Bytes& for_sent,
                                const Bytes& for_received);

}  // namespace lowlink::test
