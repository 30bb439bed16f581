#pragma once

#include "core/check/crc.h"
#include "core/check/fcs.h"
#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/line_coding.h"
#include "core/hdlc/octet_stuffing.h"
#include "generator/base/named.h"

namespace lowlink::codecs {

// One fixed framing, with no negotiation.
struct Framing {
  enum class Type : uint8_t { hdlc, hdlc_bits, ppp_cobs, cobs, cobsr };

  Type type = Type::hdlc;
  FcsWidth fcs = FcsWidth::fcs16;  // of the first three types
  uint32_t accm = hdlc::default_accm;
  bool zxe = false;
  hdlc::LineCoding coding;
  TrailingCrc crc;        // of the last two
  bool delimited = true;  // false leaves out the flags or the zero, except among bits

  bool is_zero_delimited() const { return type == Type::cobs || type == Type::cobsr; }
};

inline constexpr auto framing_names = std::to_array<Named<Framing::Type>>({
    {"hdlc", Framing::Type::hdlc},
    {"hdlc-bits", Framing::Type::hdlc_bits},
    {"ppp-cobs", Framing::Type::ppp_cobs},
    {"cobs", Framing::Type::cobs},
    {"cobsr", Framing::Type::cobsr},
});

// One direction of a line.
class Framer {
 public:
  explicit Framer(const Framing& framing) : framing_(framing), coder_(framing.coding) {}

  // A frame that stands alone, with its check value, its own flags and a whole number of octets.
  Bytes frame(ByteView content);

 private:
  Bytes frame_bits(ByteView frame);

  Framing framing_;
  hdlc::LineCoder coder_;
};

}  // namespace lowlink::codecs
