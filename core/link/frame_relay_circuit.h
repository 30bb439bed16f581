#pragma once

#include "core/link/results.h"

namespace lowlink {

// FRF.9 on one Frame Relay or ATM circuit.
class FrameRelayCircuit {
 public:
  explicit FrameRelayCircuit(const Preferences& preferences)
      : dcp_(compression::Channel::Carrier::frame_relay, preferences) {}

  // `pdu` follows NLPID B0. The result is empty if it is not DCP: Wellfleet uses that NLPID too.
  // The ranges of a control note start after the DCP header.
  Information receive(ByteView pdu, const Arrival& arrival);

  void note_loss(std::optional<Direction> direction, Loss loss = {.on_line = true}) {
    dcp_.note_loss(direction, loss);
  }

 private:
  bool is_control(ByteView pdu) const;
  std::shared_ptr<ControlNote> receive_control(ByteView pdu, const Arrival& arrival);

  compression::Channel dcp_;
  bool negotiates_ = false;
  PerDirection<bool> heard_;
};

}  // namespace lowlink
