#pragma once

// One end of a live link, with no clock and no port. It goes through its stages in order:
//
//     chat -> multiplexer -> chat on its channel -> the link -> Terminate-Request -> close-down
//
// The timeout bounds each wait until the link is up, and after any restart. An end that stays goes
// back to answering when the link ends. Any other ends with the link.

#include "generator/live/peer/chat.h"
#include "generator/live/peer/link_end.h"
#include "generator/live/peer/mux_end.h"

namespace lowlink::live {

class Peer {
 public:
  // Throws Error if a flow's file cannot be used.
  explicit Peer(PeerSettings settings);

  // Times count from the start. Takes the line's octets in any cut.
  void receive(ByteView octets, Time now);
  // Gives the frames to send now. Call it after receive(), at next_frame(), and often enough in
  // between for its timers.
  std::vector<Bytes> advance(Time now);
  std::optional<Time> next_frame() const;
  // Ends the link in order, but does not wait long for that.
  void stop(Time now);
  // Call it if the line is gone.
  void abort(const std::string& why);

  // What there is to tell the user, once.
  std::vector<Notice> take_notices() { return std::exchange(link_.notices, {}); }
  bool is_up() const { return is_up_; }
  bool has_been_up() const { return has_been_up_; }
  bool has_ended() const { return stage_ == Stage::ended; }
  // Empty if the link has opened and all was sent.
  const std::string& failure() const { return failure_; }
  const LinkTotals& totals() const { return link_.totals; }
  // Those in force.
  const PerDirection<scenario::Stack>& stacks() const { return link_.stacks(); }

 private:
  enum class Stage : uint8_t {
    chat,
    multiplexer,
    channel_chat,
    link,
    terminating,
    closing_multiplexer,
    ended
  };

  void run_stages(Time now);
  void run_stage();
  void run_chat(Chat& chat, Stage next);
  void follow_link();
  std::optional<std::string> link_ending();
  void enter(Stage stage);
  void end(std::string failure);

  bool has_line() const { return !mux_ || mux_->is_open(); }
  bool is_late() const { return now_ >= deadline_; }
  bool may_send_traffic() const;
  Time parting_deadline() const;

  const PeerSettings settings_;
  LinkEnd link_{settings_.wishes};
  Chat line_chat_;
  Chat channel_chat_;
  CarrierWatch carrier_;
  std::optional<MuxEnd> mux_;

  Stage stage_ = Stage::chat;
  Time now_{};
  Time deadline_ = Time::max();
  Time last_unpaused_{};  // by the multiplexer's flow control
  bool is_up_ = false;
  bool has_been_up_ = false;
  std::string failure_;
};

}  // namespace lowlink::live
