#pragma once

// What RFC 1144 section 3.2.4 keeps in a slot, and how a compressed packet changes it.

#include "core/vj/vj_format.h"

namespace lowlink::vj {

// A number of section 3.2.2: 1 to 255 in one octet, or any in two after a zero.
struct Number {
  uint16_t value = 0;
  Range where;  // empty if the packet does not hold it
};

// The header of a compressed packet.
struct Changes {
  uint8_t mask = 0;
  std::optional<uint8_t> slot;
  Number checksum;
  Number urgent;  // the pointer itself; the others are differences
  Number window;
  Number ack;
  Number sequence;
  Number ip_id;
  size_t size = 0;

  // Nothing if `information` ends inside the header.
  static std::optional<Changes> read(ByteView information);

  bool is_special() const { return vj::is_special(mask); }
};

// Where an uncompressed packet has its slot.
inline constexpr Range slot_field{9, 1};
inline constexpr uint8_t tcp_protocol = 6;  // what that field held

// The TCP/IP header of a connection's last packet, in one direction.
class Connection {
 public:
  // `packet` is an uncompressed one with the IP protocol put back. Nothing unless it starts with a
  // whole TCP/IP header whose IP checksum is right.
  static std::optional<Connection> of(ByteView packet);

  // The header of the next packet, which has `data_length` octets after it.
  Connection after(const Changes& changes, size_t data_length) const;

  ByteView header() const { return header_; }
  // `data_sum` is the word_sum() of the packet's data.
  bool checksum_is_good(uint64_t data_sum) const;

  uint32_t sequence() const;
  uint32_t ack() const;
  uint16_t window() const;
  size_t data_length() const;
  // Whether its data starts where that of `earlier` ended.
  bool follows(const Connection& earlier) const {
    return sequence() - earlier.sequence() == earlier.data_length();
  }
  bool has_source_of(const Connection& other) const;
  bool is_same_as(const Connection& other) const;
  bool is_reverse_of(const Connection& other) const;

 private:
  Connection(ByteView header, size_t tcp_offset) : header_(to_bytes(header)), tcp_(tcp_offset) {}

  uint32_t field(Range where) const;
  void set(Range where, uint32_t value);
  void add(Range where, uint32_t difference) { set(where, field(where) + difference); }
  Range in_tcp(Range where) const { return {tcp_ + where.offset, where.length}; }
  void apply_tcp_changes(const Changes& changes);

  Bytes header_;
  size_t tcp_;  // where the TCP header starts
};

}  // namespace lowlink::vj
