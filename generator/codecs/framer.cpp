#include "generator/codecs/framer.h"

#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"

namespace lowlink::codecs {

Bytes Framer::frame_bits(ByteView frame) {
  constexpr size_t mark_idle = 15;
  hdlc::BitStuffer stuffer;
  stuffer.flag();
  stuffer.data(frame);
  stuffer.flag();
  // Fewer ones between two flags would be a short frame, or too short an idle.
  if (const unsigned pending = stuffer.pending_bits(); pending != 0) {
    stuffer.ones(mark_idle + (8 - (pending + mark_idle) % 8) % 8);
  }
  Bytes line;
  stuffer.take(line);
  coder_.encode(line);
  return line;
}

Bytes Framer::frame(ByteView content) {
  using enum Framing::Type;
  Bytes frame = to_bytes(content);
  Bytes line;
  if (framing_.is_zero_delimited()) {
    append_crc(frame, framing_.crc);
    cobs::encode_classic(
        frame, framing_.type == cobsr ? cobs::Variant::reduced : cobs::Variant::classic, line);
    if (framing_.delimited) line.push_back(0);
    return line;
  }
  append_fcs(frame, framing_.fcs);
  if (framing_.type == hdlc_bits) return frame_bits(frame);
  if (framing_.delimited) line.push_back(hdlc::flag);
  if (framing_.type == ppp_cobs) {
    cobs::encode_ppp(frame, framing_.zxe, line);
  } else {
    hdlc::stuff_octets(frame, framing_.accm, line);
  }
  if (framing_.delimited) line.push_back(hdlc::flag);
  return line;
}

}  // namespace lowlink::codecs
