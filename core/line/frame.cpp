#include "core/line/frame.h"

#include <fmt/core.h>

namespace lowlink::line {

std::string describe_framing(const Frame& frame) {
  constexpr const char* names[] = {"Octet-stuffed HDLC", "PPP/COBS", "COBS", "COBS/R",
                                   "Bit-stuffed HDLC"};
  std::string text = names[static_cast<size_t>(frame.framing)];
  if (frame.framing == Framing::bit_stuffed) {
    text += frame.coding.nrzi ? ", NRZI" : ", NRZ";
    text += frame.coding.msb_first ? ", high bit first" : ", low bit first";
  }
  if (frame.check) {
    const bool ppp = frame.framing != Framing::cobs && frame.framing != Framing::cobsr;
    text += fmt::format(", {}-{}", ppp ? "FCS" : "CRC", 8 * frame.check->where.length);
  }
  return text;
}

}  // namespace lowlink::line
