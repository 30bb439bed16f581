#pragma once

// One direction of a link, from packets to line octets:
//
//     packet -> PacketEncoder -> Fragmenter -> Line, with its Multiplexer -> Frame
//
// A transmitter has no clock and no receiver. Its caller tells it the time, the options in force
// and the resets, and takes each frame to a port or to a simulated line:
//
//     transmitter.submit(transmitter.draft(datagram));
//     while (transmitter.busy()) write(transmitter.send(now).line);
//
// A packet of a higher class may be submitted while others are unfinished, and goes first. A frame
// is built whole, so one that such a packet is to interrupt must be told when that will come.
//
// These rules keep compressed packets in order:
// - A packet whose history an unfinished packet holds goes uncompressed.
// - A packet that overtakes one of Van Jacobson's goes as plain IP.
// - Under Deflate no packet overtakes another, since it would enter the history even uncompressed.
// - The caller holds resets back until no packet is unfinished.

#include "generator/transmit/fragmenter.h"
#include "generator/transmit/packet_encoder.h"

namespace lowlink::transmit {

class Transmitter {
 public:
  explicit Transmitter(scenario::Options options = {}) : options_(std::move(options)) {}
  Transmitter(const Transmitter&) = delete;
  Transmitter& operator=(const Transmitter&) = delete;

  // Drops the unfinished packets. A layer whose options differ starts afresh, and the others keep
  // their histories, slots and sequence numbers.
  void set_options(const scenario::Options& options);

  // How the packet would be sent now. The caller may change that before it submits the draft.
  PacketDraft draft(traffic::Datagram datagram, const scenario::Handling& handling = {});
  // Its form under Van Jacobson compression, whether or not that is in force.
  vj::Form header_form(const PacketDraft& draft) const;
  // Compresses the packet, and makes it the next to be sent. Throws Error unless its class exceeds
  // class_to_exceed().
  const Packet& submit(const PacketDraft& draft, Packet packet = {});
  // Shows the hooks each fragment and frame of the packet just submitted, which they must outlive.
  // It then shares no frame and is not preempted, so that a change harms it alone.
  void attach(Hooks& hooks, std::optional<size_t> cut_into = {});

  // Sends the most urgent packet's next frame at `now`, or when the line is free. `urgent` is when
  // a packet of a higher class will be ready. Throws Error unless busy().
  Frame send(Time now, std::optional<Time> urgent = {});
  // The first half of send(), for a caller that would put several compact fragments in one frame.
  // If it returns a time, it has suspended the packet then. The caller may submit another and fill
  // again, and calls send() in the end.
  std::optional<Time> fill(Time now, std::optional<Time> urgent);

  // These go at once, between the frames of any unfinished packets.
  Frame send(const Message& message, Time now);
  Frame send_unframed(ByteView octets, Time now) { return line_.send_unframed(octets, now); }
  // For a link inside a multiplexer: the chat that starts that, and its own frames.
  Frame send_outside_multiplexer(ByteView octets, Time now) {
    return line_.send_outside_multiplexer(octets, now);
  }
  Frame send(const cmux::OutgoingFrame& frame, Time now) { return line_.send(frame, now); }

  // Asks the other end to reset a history of the opposite direction.
  Frame request_reset(uint16_t history, uint8_t identifier, Time now);
  // Obeys such a request. Gives the Reset-Ack, unless a bit of the next packet stands for that.
  std::optional<Frame> answer_reset(uint16_t history, uint8_t identifier, Time now);
  void reset_history(uint16_t history) { encoder_.compressor.reset(history); }
  // Has each TCP connection's next packet sent with its whole header: RFC 1144 section 4.2.
  void refresh_slots() { encoder_.header_compressor.refresh(); }

  // The frames from that time on were not sent after all.
  void free_line_at(Time time) { line_.free_from(time); }

  Time free_at() const { return line_.free_at(); }
  FrameNumber frames() const { return line_.frames(); }
  bool busy() const { return !unfinished_.empty(); }
  // Nothing if a packet of any class may be submitted.
  std::optional<uint16_t> class_to_exceed() const;
  // The unfinished packet of which some was sent last, if no other has been submitted since.
  const Packet* under_way() const { return under_way_; }
  bool holds_preempted_frame() const;

 private:
  Frame send_alone(PendingPacket pending, PendingFrame frame, bool with_address);

  scenario::Options options_;
  PacketEncoder encoder_{options_};
  Line line_{options_};
  Fragmenter fragmenter_{options_, line_};
  std::vector<PendingPacket> unfinished_;  // each more urgent than the one before
  std::optional<PendingFrame> frame_;      // between fill() and send()
  size_t first_in_frame_ = 0;              // an index of unfinished_
  Time suspended_at_{};
  const Packet* under_way_ = nullptr;
};

}  // namespace lowlink::transmit
