#pragma once

#include "generator/faults/placer.h"
#include "generator/traffic/flow_queues.h"
#include "generator/transmit/transmitter.h"

namespace lowlink::faults {

// Gives a transmitter the packets of the flows, the most urgent class first, and places the faults
// on them. It knows when each flow's next packet will be ready, and tells the transmitter. A
// subclass takes the frames to a simulated line or to a port, and says what it knows of the far
// end.
class FlowFeeder {
 public:
  using Time = transmit::Time;

  // All four must outlive the feeder.
  FlowFeeder(const scenario::Setting& setting, transmit::Transmitter& transmitter, Placer& placer,
             const traffic::Sources& sources)
      : queues(setting.scenario, setting.direction, sources),
        setting_(setting),
        transmitter_(transmitter),
        placer_(placer) {}
  virtual ~FlowFeeder() = default;

  // When the next frame can start. Nothing if no packet is left.
  std::optional<Time> next_frame() const;
  // Sends it, unless a fault holds it back. `now` is next_frame(). Throws Error for a packet that
  // the link cannot carry.
  void feed(Time now);
  // Call it when the transmitter has dropped its unfinished packets.
  void abandon_unfinished() { unfinished_.clear(); }

  traffic::FlowQueues queues;

 protected:
  struct Carried {
    Time arrival{};          // of the frame's end
    bool delivered = false;  // a packet ends in it that the far end must hand up
  };

  // When the line is free, and no fault's messages hold it.
  Time free_at() const { return std::max(transmitter_.free_at(), held_until_); }

  // May change the packet. Returns false if it is to be left out.
  virtual bool admit(traffic::FlowQueues::Taken& taken) = 0;
  // Whether the fault would now reach the layer that it is for.
  virtual bool would_reach(const Fault& fault, const PacketDraft& draft) const = 0;
  virtual ReceiverState receiver_state() const = 0;
  // Sends a fault's messages ahead of its packet. Returns when that may go.
  virtual Time play(const SessionDraft& session, const Injection& injection, Time now) = 0;
  // `changed` is the fault whose impact is on the packet as a whole, if any.
  virtual void submitted(const transmit::Packet& packet, const Injection* changed) = 0;
  // `acted` is the fault that has changed this frame or its fragment, if any.
  virtual Carried carry(transmit::Frame& frame, const Injection* acted) = 0;

  const scenario::Setting& setting_;
  transmit::Transmitter& transmitter_;

 private:
  // Returns whether a packet more urgent than the unfinished ones was submitted.
  bool submit_next(Time now);
  bool may_try(const Fault& fault, const PacketDraft& draft) const;
  bool try_on_packet(Injection& injection, PacketDraft& draft, Time now);
  bool attach(Injection& injection, const transmit::Packet& packet);
  void send_frame(Time start);

  Placer& placer_;
  // For each unfinished packet of the transmitter: a fault that has acted or may yet, or null.
  std::vector<std::unique_ptr<Injection>> unfinished_;
  Time held_until_{};  // by a fault's messages
};

}  // namespace lowlink::faults
