#include "core/line/frame_check.h"

#include <fmt/core.h>

#include "core/base/byte_reader.h"
#include "core/base/limits.h"
#include "core/ppp/protocol.h"

namespace lowlink::line {
namespace {

constexpr size_t shortest_content = 2;

bool passes(ByteView octets, FcsWidth width) {
  return octets.size() >= shortest_content + size_of(width) && fcs_is_good(octets, width);
}

// Under the null FCS, LCP, NCP and authentication packets still carry one.
bool is_control_frame(ByteView frame, const Rules& rules) {
  if (!ppp::is_addressed(frame) && rules.compact()) return false;
  const auto field = ppp::read_protocol(ppp::without_address(frame));
  return field && ppp::is_control(field->number);
}

}  // namespace

CheckValue read_fcs(ByteView frame, FcsWidth width) {
  const Range where{frame.size() - size_of(width), size_of(width)};
  return {where, ByteReader(frame.subspan(where.offset)).little_endian(where.length),
          fcs_of(frame.first(where.offset), width)};
}

bool is_default_lcp(ByteView frame) {
  const ByteView packet = ppp::without_address(frame);
  if (packet.size() <= 2 || !starts_with(packet, {0xC0, 0x21}) ||
      !ppp::ControlPacket{ppp::Code{packet[2]}}.uses_defaults()) {
    return false;
  }
  // C0 21 is an extended compact header too, so without FF 03 the length must bear it out.
  return ppp::is_addressed(frame) || ppp::read_control_packet(packet.subspan(2)).has_value();
}

bool is_plausible(ByteView content) {
  if (ppp::is_addressed(content) || payload::looks_like_frame_relay(content)) return true;
  // The packet may lie behind a compact header of one or two octets.
  for (size_t header = 0; header <= 2 && header < content.size(); ++header) {
    if (payload::weigh_ppp_packet(content.subspan(header), false).valid_header()) return true;
  }
  return payload::weigh_ppp_packet(content, true).valid_header();
}

std::optional<FcsWidth> FrameCheck::passing_width(ByteView octets, const Rules& rules) const {
  uint8_t allowed = rules.fcs_alternatives.value_or(ppp::fcs16_bit | ppp::fcs32_bit);
  const bool null_fcs = (allowed & ppp::fcs_none_bit) != 0;
  const bool control = null_fcs && is_control_frame(octets, rules);
  if (control || is_default_lcp(octets)) allowed |= ppp::fcs16_bit;
  if (control) allowed |= ppp::fcs32_bit;

  // A frame with 32 bits passes the 16-bit test now and then, so a doubt goes to the wider.
  const bool narrow_first = settled_ && last_ == FcsWidth::fcs16;
  for (const bool narrow : {narrow_first, !narrow_first}) {
    const FcsWidth width = narrow ? FcsWidth::fcs16 : FcsWidth::fcs32;
    if ((allowed & (narrow ? ppp::fcs16_bit : ppp::fcs32_bit)) == 0 || !passes(octets, width))
      continue;
    const bool overturns =
        narrow && !rules.fcs_alternatives && settled_ && last_ == FcsWidth::fcs32;
    if (!overturns || is_plausible(octets)) return width;
  }
  if (null_fcs && !control && octets.size() >= shortest_content) return FcsWidth::none;
  return std::nullopt;
}

FcsWidth FrameCheck::expected_width(ByteView octets, const Rules& rules) const {
  if (is_default_lcp(octets)) return FcsWidth::fcs16;
  const uint8_t allowed = rules.fcs_alternatives.value_or(ppp::fcs16_bit | ppp::fcs32_bit);
  if ((allowed & ppp::fcs32_bit) == 0) return FcsWidth::fcs16;
  return (allowed & ppp::fcs16_bit) == 0 || last_ == FcsWidth::fcs32 ? FcsWidth::fcs32
                                                                     : FcsWidth::fcs16;
}

void FrameCheck::accept(Frame& frame, FcsWidth width) {
  if (width != FcsWidth::none) {
    frame.check = read_fcs(frame.octets, width);
    if (!is_default_lcp(frame.octets)) {
      last_ = width;
      settled_ = true;
    }
  }
  if (frame.payload().size() > max_frame) {
    frame.findings.push_back(
        {FindingId::hdlc_too_long, fmt::format("saw {} octets", frame.payload().size())});
  }
}

void FrameCheck::reject(Frame& frame, const Rules& rules) const {
  const FcsWidth width = expected_width(frame.octets, rules);
  const size_t size = frame.octets.size();
  const size_t shortest = shortest_content + size_of(width);
  if (size < shortest) {
    frame.findings.push_back({FindingId::hdlc_short_frame,
                              fmt::format("expected at least {} octets, saw {}", shortest, size),
                              {0, size}});
  } else if (size - size_of(width) > max_frame) {
    frame.findings.push_back({FindingId::hdlc_too_long, fmt::format("saw {} octets", size)});
  } else {
    frame.check = read_fcs(frame.octets, width);
    frame.findings.push_back(mismatch(FindingId::hdlc_bad_fcs, *frame.check));
  }
}

}  // namespace lowlink::line
