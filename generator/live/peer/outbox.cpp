#include "generator/live/peer/outbox.h"

namespace lowlink::live {

void Outbox::add(transmit::Frame frame) {
  if (!frame.lost && !frame.line.empty()) frames_.emplace_back(frame.start, std::move(frame.line));
}

Time Outbox::play(const faults::SessionDraft& session, Time now) {
  for (const faults::SessionDraft::Step& step : session.steps) {
    if (step.mux_frame) {
      add(transmitter.send(*step.mux_frame, now));
    } else if (step.unframed) {
      add(transmitter.send_unframed(step.message.information, now));
    } else {
      add(transmitter.send(step.message, now));
    }
    now = transmitter.free_at() + step.pause;
  }
  return now;
}

std::vector<Bytes> Outbox::take_due(Time now) {
  std::vector<Bytes> due;
  for (; !frames_.empty() && frames_.front().first <= now; frames_.pop_front()) {
    due.push_back(std::move(frames_.front().second));
  }
  return due;
}

void Outbox::drop_waiting() {
  if (const std::optional<Time> start = next_start()) transmitter.free_line_at(*start);
  frames_.clear();
}

std::optional<Time> Outbox::next_start() const {
  return frames_.empty() ? std::nullopt : std::optional(frames_.front().first);
}

}  // namespace lowlink::live
