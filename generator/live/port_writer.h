#pragma once

#include "generator/live/listener.h"
#include "generator/live/port_job.h"

namespace lowlink::live {

// Sees exactly what a recording gets, also when nothing is recorded. It is called from inside the
// writer's calls, though never from its constructor, and must not call the writer.
using Tap = std::function<void(ByteView octets, Direction direction)>;

// Puts frames onto the ports of a job, records the answers, and keeps the totals exact. The calls
// that return bool return false once `keep_going` has, and throw serial::LineError.
class PortWriter {
 public:
  // Opens the ports, adds their warnings to the totals, and waits for the board to boot.
  PortWriter(const PortJob& job, const std::string& dissector_name, PortTotals& totals,
             std::function<bool()> keep_going, Tap tap = {});

  bool wait_until(Clock::time_point time);
  // Returns at `deadline`, after input, or after longest_wait.
  void listen(Clock::time_point deadline) { listen(deadline, nullptr); }
  // Returns once the driver has the whole frame. Input is read meanwhile.
  bool send(size_t port_index, ByteView frame);
  // Waits until all that was sent has left.
  bool drain();
  // Call it once, after any ending. What drain() has not waited for is taken off the ports, as far
  // as the driver allows, and out of the totals. Reads the error counts and ends the recording.
  // Throws Error only if the recording cannot be written.
  void finish();

 private:
  struct PortQueue {
    uint64_t written = 0;
    std::deque<uint64_t> frame_ends;  // of frames that may still be queued
    Clock::time_point line_free;      // by the baud rate
  };

  // Waits until `step` says that it is done, for as long as the port moves.
  bool retry(serial::Port& port, const std::function<bool()>& step, bool writing);
  void listen(Clock::time_point deadline, const serial::Port* writable);
  void abandon_queues();
  void record(ByteView octets, Direction direction, size_t port_index);

  const PortJob job_;
  PortTotals& totals_;
  std::function<bool()> keep_going_;
  Tap tap_;
  Listener listener_;
  std::optional<Recorder> recorder_;
  std::array<PortQueue, 2> queues_;
};

}  // namespace lowlink::live
