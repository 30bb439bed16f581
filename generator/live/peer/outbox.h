#pragma once

#include <deque>

#include "generator/faults/injection.h"
#include "generator/transmit/transmitter.h"

namespace lowlink::live {

using transmit::Time;

// A transmitter, and those of its frames whose time on the line has not yet come.
class Outbox {
 public:
  explicit Outbox(const scenario::Options& options) : transmitter(options) {}

  void add(transmit::Frame frame);
  // Sends a fault's messages in turn. Returns when its last pause is over.
  Time play(const faults::SessionDraft& session, Time now);
  // The line octets of each frame that starts by `now`.
  std::vector<Bytes> take_due(Time now);

  // Drops the frames that have not started, so that the next one need not wait for them.
  void drop_waiting();

  std::optional<Time> next_start() const;
  // A device can ask faster than the line can answer. Past this point it gets no answer.
  bool is_full() const { return frames_.size() >= 256; }

  transmit::Transmitter transmitter;

 private:
  std::deque<std::pair<Time, Bytes>> frames_;
};

}  // namespace lowlink::live
