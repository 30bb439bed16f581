#pragma once

// One end of a GSM 07.10 multiplexer, as far as it takes to keep one channel open: TS 27.010
// sections 5.4 and 5.8. Either end grants what the other asks, so two initiators get on as well.

#include "core/cmux/cmux_deframer.h"
#include "generator/live/negotiate/wishes.h"
#include "generator/live/peer/outbox.h"

namespace lowlink::live {

class MuxEnd {
 public:
  // Both must outlive it.
  MuxEnd(const Wishes& wishes, Outbox& outbox);

  // The initiator opens the control channel and then the link's, and repeats what is not answered.
  void advance(Time now);
  // Returns what has come on the link's channel, and adds to `findings`.
  Bytes receive(ByteView octets, Time now, Findings& findings);
  // The initiator takes the modem back to its AT commands.
  void close(Time now);

  bool is_open() const { return open_[cmux::control_channel] && open_[channel_]; }
  // Whether the device has stopped this end by flow control.
  bool is_paused() const { return is_stopped_ || is_channel_stopped_; }
  bool is_closing() const { return is_closing_; }
  // Empty unless the device has refused a channel, or has not answered.
  const std::string& failure() const { return failure_; }

 private:
  void take_frame(const cmux::ReceivedFrame& frame, Time now, Bytes& data, Findings& findings);
  void take_command(cmux::MessageType type, ByteView value, Time now);
  void note_open(uint8_t channel, Time now);
  void send(uint8_t channel, cmux::FrameType type, Time now);
  void send_message(cmux::MessageType type, bool is_command, ByteView value, Time now);
  uint8_t next_to_open() const {
    return open_[cmux::control_channel] ? channel_ : cmux::control_channel;
  }

  const Wishes& wishes_;
  Outbox& outbox_;
  const uint8_t channel_;
  std::unique_ptr<cmux::Deframer> deframer_;
  Bytes pending_;

  std::array<bool, cmux::last_channel + 1> open_{};
  Time next_try_{};
  unsigned tries_ = 0;
  bool is_stopped_ = false;
  bool is_channel_stopped_ = false;
  bool is_closing_ = false;
  std::string failure_;
};

}  // namespace lowlink::live
