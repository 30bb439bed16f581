#include "generator/live/receive/line_receiver.h"

#include "core/framing/frame_check.h"

namespace lowlink::live {
namespace {

// Such a frame may come as if no option had been negotiated: RFC 1661 section 5.
bool is_lcp_with_defaults(ByteView frame) {
  return starts_with(frame, {hdlc::all_stations, hdlc::unnumbered_information, 0xC0, 0x21}) &&
         passes_fcs(frame, FcsWidth::fcs16);
}

}  // namespace

LineReceiver::LineReceiver(const scenario::Options& options) : options_(options) {
  if (options.has(Framing::hdlc) || options.has(Framing::ppp_cobs)) {
    deframer_ = make_delimited_deframer(make_flag_splitter(),
                                        [this](const Chunk& chunk, RecordNumber record) {
                                          return read_between_flags(chunk, record);
                                        });
    return;
  }
  FramingFormat format = options.framing_format();
  format.fcs = FcsWidth::none;  // LCP may change it, so check() sees to that
  deframer_ = info_of(format.framing).make_deframer(format);
}

void LineReceiver::receive(ByteView octets, const FrameReceiver& deliver) {
  deframer_->receive(octets, {.record = ++reads_}, [&](Frame&& frame) {
    if (frame.deliverable() && !options_.stack.framing.is_bare()) check(frame);
    deliver(std::move(frame));
  });
}

// Without an FCS, that of a control packet is left as padding, which its length field passes over.
void LineReceiver::check(Frame& frame) const {
  const bool falls_back = options_.fcs() == FcsWidth::fcs32 && is_lcp_with_defaults(frame.octets) &&
                          !passes_fcs(frame.octets, FcsWidth::fcs32);
  check_fcs(frame, falls_back ? FcsWidth::fcs16 : options_.fcs());
}

std::optional<Frame> LineReceiver::read_between_flags(const Chunk& chunk, RecordNumber record) {
  if (chunk.overflowed) return endless_frame(chunk, options_.stack.framing.type);
  const bool has_cobs = options_.has(Framing::ppp_cobs);
  if (!has_cobs) resumption_ = {};

  // PPP/COBS section 3.5: FF is no code, so it starts an octet-stuffed frame of LCP. A sender must
  // not escape that FF, but one that does can still be understood.
  if (!has_cobs || chunk.octets[0] == hdlc::all_stations ||
      starts_with(chunk.octets, {hdlc::control_escape, 0xDF})) {
    Frame frame = unstuff_frame(chunk, has_cobs ? hdlc::default_accm : options_.accm());
    if (is_lcp_with_defaults(frame.octets)) return frame;
    // What comes before the first flag is a banner or a modem's text, unless it proves a frame.
    if (!chunk.opened || (frame.octets.empty() && frame.findings.empty())) return std::nullopt;
    if (!has_cobs || chunk.octets[0] == hdlc::all_stations) return frame;
  }
  return resumption_.accept(chunk, resumption_.decode(chunk.octets), record);
}

}  // namespace lowlink::live
