#pragma once

// The multilink header of RFC 1990, with the classes of RFC 2686.

#include <optional>

#include "core/base/bytes.h"

namespace lowlink::multilink {

struct Header {
  bool short_sequence = false;
  bool begins = false;
  bool ends = false;
  uint8_t class_number = 0;  // of 2 bits in a short header, 4 in a long one
  uint8_t reserved = 0;      // 2 bits, in a long header only
  uint32_t sequence = 0;

  // Nothing if `information` is shorter than the header.
  static std::optional<Header> read(ByteView information, bool short_sequence);

  void append_to(Bytes& information) const;

  size_t size() const { return short_sequence ? 2 : 4; }
  unsigned sequence_width() const { return short_sequence ? 12 : 24; }
  bool operator==(const Header&) const = default;
};

// One direction's fragment counters. A caller that wants to lie changes the header that it gets.
class Sender {
 public:
  explicit Sender(bool short_sequence) : short_sequence_(short_sequence) {}

  Header next_header(uint8_t class_number, bool begins, bool ends);

 private:
  static constexpr size_t classes = 16;

  bool short_sequence_;
  uint32_t counts_[classes] = {};
};

}  // namespace lowlink::multilink
