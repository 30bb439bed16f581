#pragma once

#include "generator/faults/placer.h"
#include "generator/link/line.h"
#include "generator/link/packer.h"

namespace lowlink::link {

// One end of the link as a sender: its layers, and its part in the control protocols.
class Station {
 public:
  Station(const scenario::Setting& way, Recorder& recorder, const Sinks& sinks,
          std::vector<uint64_t>& injected);
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;

  void connect(Station& peer) { peer_ = &peer; }
  Station& peer() const { return *peer_; }

  // Sends it at `earliest`, or when the line is free. Returns when it arrives.
  Time say(const faults::Message& message, Time earliest, const faults::Fault* fault = nullptr);
  // Sends a fault's messages in turn, from whichever end. Returns when the last pause is over.
  Time play(const faults::SessionDraft& draft, const faults::Fault& fault, Time earliest);

  // Asks the peer to reset a history. Returns when that arrives.
  Time request_reset(uint16_t history, Time earliest);
  // Has the peer request the resets that the last frame made necessary. The flows never retransmit,
  // so this also refreshes the slots where a retransmission would.
  void pass_on_failures();

  // Requests to send, and requests to obey.
  std::optional<Time> next_duty() const;
  void do_duty(Time now);

  const scenario::Setting setting;
  Line line;
  Packer packer;
  faults::Placer placer;
  bool in_packet = false;  // some packet is unfinished

 private:
  struct Duty {
    bool obey = false;
    uint16_t history = 1;
    uint8_t identifier = 0;
  };

  Time send_alone(Transit transit, faults::FrameDraft draft, bool with_address, Time earliest,
                  const faults::Fault* fault);

  Station* peer_ = nullptr;
  std::multimap<Time, Duty> duties_;
  uint8_t reset_identifier_ = 0;
};

}  // namespace lowlink::link
