#pragma once

#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/line_coding.h"
#include "generator/link/transit.h"

namespace lowlink::link {

// Turns one direction's frames into the octets of its line.
class Framer {
 public:
  struct Framed {
    Frame frame;         // with its octets, and nothing else
    size_t closing = 0;  // the offset of the octet that completes the closing flag
    bool preempted = false;
    bool fault_acted = false;
    bool in_one_record = false;  // a receiver may react before the closing flag
  };

  explicit Framer(const scenario::Setting& setting);

  // An empty frame with the negotiated options, or with LCP's defaults.
  faults::FrameDraft draft(bool with_defaults = false) const;
  // Starts it with the address and control fields that `packet` needs, and gives what must follow.
  ByteView add_header(faults::FrameDraft& draft, ByteView packet, bool with_address) const;

  // Octets on the line up to the end of a frame that has this content so far.
  size_t length_of(ByteView content, bool follows_frame);

  // `budget` is the number of octets after which to preempt a PPP/COBS frame. The parcel then keeps
  // what is needed to go on.
  Framed frame(Parcel& parcel, const std::optional<faults::Injection>& injection,
               bool follows_frame, std::optional<size_t> budget);

 private:
  bool opens_with_flag(bool follows_frame) const;
  void encode(const faults::FrameDraft& draft, ByteView checked, Bytes& out) const;
  void frame_octets(Parcel& parcel, const std::optional<faults::Injection>& injection,
                    std::optional<size_t> budget, Framed& framed);
  void frame_bits(Parcel& parcel, const std::optional<faults::Injection>& injection,
                  Framed& framed);
  void damage(Parcel& parcel, const faults::Injection& injection, Range body, Framed& framed);

  const scenario::Setting& setting_;
  const scenario::Framing& framing_;
  faults::FrameDraft usual_;
  hdlc::BitStuffer bits_;
  hdlc::LineCoder coder_;
  bool has_sent_ = false;
  bool receiver_may_hold_frame_ = false;
  bool hold_is_uncertain_ = false;  // damage may have looked like a preemption
  Bytes scratch_;
};

}  // namespace lowlink::link
