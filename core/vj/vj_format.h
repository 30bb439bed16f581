#pragma once

// Van Jacobson's compression of TCP/IP headers: RFC 1144, on PPP as RFC 1332 says.
//
// An uncompressed packet (002F) is the IP packet, with its slot in place of the IP protocol. It
// fills that slot with its header. A compressed packet (002D) tells how the header has changed:
//   change mask | [slot] | TCP checksum(2) | [urgent] [window] [ack] [sequence] [IP id] | data

#include <optional>

#include "core/ppp/control_packet.h"

namespace lowlink::vj {

// The change mask: RFC 1144 section 3.2.2.
inline constexpr uint8_t slot_bit = 0x40;
inline constexpr uint8_t ip_id_bit = 0x20;
inline constexpr uint8_t push_bit = 0x10;
inline constexpr uint8_t sequence_bit = 0x08;
inline constexpr uint8_t ack_bit = 0x04;
inline constexpr uint8_t window_bit = 0x02;
inline constexpr uint8_t urgent_bit = 0x01;

// Two masks that no packet needs stand for the commonest changes, and have no fields. The sequence
// number grows by the last packet's data; in echoed traffic, so does the ack.
inline constexpr uint8_t special_bits = sequence_bit | ack_bit | window_bit | urgent_bit;
inline constexpr uint8_t special_echo = sequence_bit | window_bit | urgent_bit;
inline constexpr uint8_t special_data = special_bits;

constexpr bool is_special(uint8_t mask) {
  return (mask & special_bits) == special_echo || (mask & special_bits) == special_data;
}

constexpr bool changes_window(uint8_t mask) {
  return (mask & window_bit) != 0 && !is_special(mask);
}

// The values of IPCP option 2, for one direction: RFC 1332 section 4.1.
struct Parameters {
  uint8_t max_slot = 15;
  bool may_omit_slot = true;

  bool operator==(const Parameters&) const = default;
};

// What is known of a packet that reached no slot. It may have changed any.
struct LostPacket {
  std::optional<uint8_t> slot;  // that it has changed for sure
  bool changes_window = false;  // which may make up for its other changes in the TCP checksum
};

Bytes write_option(const Parameters& parameters);

// Nothing if the options of IPCP ask for no header compression, or for another.
std::optional<Parameters> read_parameters(const std::vector<ppp::Option>& options);

}  // namespace lowlink::vj
