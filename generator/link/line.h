#pragma once

#include "generator/expect/receiver_model.h"
#include "generator/link/framer.h"
#include "generator/link/recorder.h"

namespace lowlink::link {

// One direction of the line: its clock, its framing, and the model of its far end.
class Line {
 public:
  struct Passage {
    Frame frame;
    bool preempted = false;
    bool fault_acted = false;
    std::vector<expect::PacketOutcome> packets;
  };

  Line(const scenario::Setting& setting, Recorder& recorder, const Sinks& sinks);

  Time free_at() const { return free_at_; }
  // When the last frame is at the far end.
  Time arrival() const { return free_at_ + setting_.scenario.link.delay; }
  expect::FrameNumber next_frame() const { return frames_ + 1; }
  // Whether a frame that starts then follows the last without a pause.
  bool follows_frame(Time start) const { return start == flag_ends_; }

  Time time_of(size_t octets) const;
  // The octets that will have begun between the two times. Nothing if no frame is that long.
  std::optional<size_t> octets_between(Time start, Time end) const;

  // `start` is not before free_at(). A PPP/COBS frame is preempted at `preempt_at`.
  Passage send(Parcel& parcel, Time start, const std::optional<faults::Injection>& injection = {},
               std::optional<Time> preempt_at = {});
  void send_unframed(ByteView octets, Time start, const expect::Verdict& verdict,
                     const faults::Fault* fault);

  Framer framer;
  expect::ReceiverModel receiver;

 private:
  void place_pieces(const Parcel& parcel, bool resumed, Passage& passage) const;
  void finish(Frame& frame, Time start);

  const scenario::Setting& setting_;
  Recorder& recorder_;
  const Sinks& sinks_;
  int64_t bits_per_octet_;
  Time free_at_{};
  std::optional<Time> flag_ends_;
  expect::FrameNumber frames_ = 0;
};

}  // namespace lowlink::link
