#pragma once

// Which FCS a PPP frame must carry, and whether it does: RFC 1662 section 3.1 and RFC 1570.

#include "core/line/frame.h"

namespace lowlink::line {

// The FCS at the end of `frame`, which is at least that long.
CheckValue read_fcs(ByteView frame, FcsWidth width);

// Whether `frame` is LCP of a code that is sent with default options.
bool is_default_lcp(ByteView frame);

// Whether a frame says enough for itself to overturn what was agreed or inferred.
bool is_plausible(ByteView content);

class FrameCheck {
 public:
  // The width, if any that the rules allow, with which `octets` pass.
  std::optional<FcsWidth> passing_width(ByteView octets, const Rules& rules) const;

  // The width to hold a failed frame to.
  FcsWidth expected_width(ByteView octets, const Rules& rules) const;

  // Sets the frame's check value, and reports a frame that is too long.
  void accept(Frame& frame, FcsWidth width);

  // Sets the frame's check value, and reports it as short, or its FCS as bad.
  void reject(Frame& frame, const Rules& rules) const;

 private:
  FcsWidth last_ = FcsWidth::fcs16;
  bool settled_ = false;  // a frame other than default LCP has passed with last_
};

}  // namespace lowlink::line
