#pragma once

#include <string_view>

#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/line_coding.h"

namespace lowlink::import {

// Finds the octets in which frames end, on one direction of a line.
class FrameEnds {
 public:
  // The line is that of a dissector of capture::dissector.
  explicit FrameEnds(std::string_view dissector_name);

  // Whether a frame ends in this octet, the line's next.
  bool take(uint8_t octet);

  // Whether more than flags and fill have come since the last frame.
  bool in_frame() const { return in_frame_; }
  // Whether the line has shown its framing at all.
  bool is_framed() const { return is_framed_; }

  // Tells it that what came since the last frame was none, so that the next flag ends nothing.
  void forget_frame() { in_frame_ = false; }

 private:
  // One way in which a bit-synchronous line may be stored.
  struct Coding {
    hdlc::LineCoder coder;
    hdlc::BitUnstuffer unstuffer;
    unsigned good_frames = 0;
  };

  bool take_bits(uint8_t octet);

  uint8_t delimiter_ = 0;
  std::vector<Coding> codings_;  // the likeliest first; none on a line of octets
  bool in_frame_ = false;
  bool is_framed_ = false;
};

}  // namespace lowlink::import
