#pragma once

#include <deque>

#include "generator/expect/observer_model.h"
#include "generator/link/run.h"
#include "generator/traffic/random.h"

namespace lowlink::link {

// The capture, taken at the end that sends in the direction "sent". It cuts the lines into reads,
// and puts the records of both directions in order of time.
class Recorder {
 public:
  struct Entry {
    const Frame& frame;
    expect::FrameNumber number = 0;
    expect::Outcome outcome;
    size_t closing = 0;    // the offset in the line of the octet at which the outcome shows
    bool complete = true;  // it is not the start of a preempted frame
    bool in_one_record = false;
    bool ends_read = false;  // the other end answers it, and must not be seen to do so first
  };

  Recorder(const scenario::Scenario& scenario, const Sinks& sinks);

  void add(Entry entry);
  // No frame will start before `now`.
  void release(Time now);

  uint64_t records() const { return written_; }

 private:
  struct Read {
    Time time{};  // of its last octet, at the sender
    Bytes octets;
    expect::FrameNumber last_frame = 0;
    expect::Outcome outcome;
  };

  struct Side {
    Read open;
    size_t room = 0;  // left in the open read
    std::deque<Read> closed;
    uint64_t offset = 0;
  };

  void cut_into_reads(Side& side, Entry& entry);
  static void close(Side& side);
  Time capture_time(Direction direction, const Read& read) const;
  void write(Direction direction, Read& read);

  const scenario::Scenario& scenario_;
  const Sinks& sinks_;
  expect::ObserverModel observer_;
  traffic::Random random_;
  PerDirection<Side> sides_;
  uint64_t skipped_ = 0;
  uint64_t written_ = 0;
};

}  // namespace lowlink::link
