#include "core/line/frame.h"

#include <fmt/core.h>

#include "core/ppp/protocol.h"

namespace lowlink::line {

std::optional<Loss> loss_of(const Frame& frame) {
  if (frame.kind == Frame::Kind::preempted) {
    if (!has(frame.findings, FindingId::cobs_never_resumed)) return std::nullopt;
    return Loss{.on_line = true};
  }
  if (frame.content) {
    if (!any_discards(frame.content->findings)) return std::nullopt;
    return Loss::from(frame.content->findings);
  }
  // RFC 1662 section 4.3: a frame that is too short counts as no error.
  if (frame.deliverable() || has(frame.findings, FindingId::hdlc_short_frame)) return std::nullopt;
  Loss loss = Loss::from(frame.findings);
  const ByteView packet = ppp::without_address(frame.payload());
  const auto field = ppp::read_protocol(packet);
  if (field && field->number == ppp::protocol::vj_uncompressed) {
    const size_t offset = field->size + vj::slot_field.offset;
    if (offset < packet.size()) loss.vj_slot = packet[offset];
  } else if (frame.check) {
    loss.may_be_compressed = !payload::weigh_ppp_packet(packet, true).exact_length;
  }
  return loss;
}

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
