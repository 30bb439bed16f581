#pragma once

#include "generator/scenario/options.h"
#include "generator/transmit/multiplexer.h"
#include "generator/transmit/pending.h"

namespace lowlink::transmit {

// Gives frames their address and control fields, their framing and their time on the line.
class Line {
 public:
  explicit Line(const scenario::Options& options);

  // Call it when the options have changed.
  void follow_options();

  Time free_at() const { return free_at_; }
  void free_from(Time time) {
    free_at_ = time;
    ends_in_flag_ = false;
  }
  FrameNumber frames() const { return frames_; }

  // An empty frame that starts at `now`, or when the line is free.
  PendingFrame start_frame(Time now) const { return {usual_, std::max(now, free_at_)}; }
  // Starts it with the address and control fields that `packet` needs, and gives what must follow.
  ByteView add_header(FrameDraft& draft, ByteView packet, bool with_address) const;

  // These three count a frame's own octets. The times include what a multiplexer adds to them.
  Time time_of(size_t octets) const { return line_time_of(mux_.line_octets(octets)); }
  // The octets that will have begun between the two times. Nothing if no frame is that long.
  std::optional<size_t> octets_between(Time start, std::optional<Time> end) const;
  // Octets on the line up to the end of a frame that has this content so far.
  size_t length_of(ByteView content, Time start);

  // If the frame is preempted, `pending` keeps what is needed to go on.
  Frame send(PendingFrame& pending, Hooks* hooks = nullptr);
  Frame send_unframed(ByteView octets, Time now);
  Frame send_outside_multiplexer(ByteView octets, Time now);
  Frame send(const cmux::OutgoingFrame& outgoing, Time now);

 private:
  Time line_time_of(size_t octets) const;
  bool shares_flag(Time start) const;
  void take_time(Frame& frame);

  const scenario::Options& options_;
  FrameDraft usual_;
  Framer framer_;
  Multiplexer mux_{options_};
  Time free_at_{};
  bool ends_in_flag_ = false;
  FrameNumber frames_ = 0;
};

}  // namespace lowlink::transmit
