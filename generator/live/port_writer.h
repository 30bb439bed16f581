#pragma once

#include "generator/live/listener.h"
#include "generator/live/pacer.h"
#include "generator/live/port_job.h"

namespace lowlink::live {

// Sees exactly what a recording gets, also when nothing is recorded. It is called from inside the
// writer's calls, though never from its constructor or finish(), and must not call the writer.
using Tap = std::function<void(ByteView octets, Direction direction)>;
// The same, for a job that must tell two ports apart.
using PortTap = std::function<void(size_t port_index, ByteView octets, Direction direction)>;

// Puts frames onto the ports of a job, records the answers, and keeps the totals exact. The calls
// that return bool return false once `keep_going` has. All but finish() throw serial::LineError.
class PortWriter {
 public:
  // Opens the ports, adds their warnings to the totals, and waits for the board to boot. What the
  // board says meanwhile is recorded, and reaches the tap with the next call.
  PortWriter(const PortJob& job, const std::string& dissector_name, PortTotals& totals,
             std::function<bool()> keep_going, const Tap& tap = {});
  PortWriter(const PortJob& job, const std::string& dissector_name, PortTotals& totals,
             std::function<bool()> keep_going, PortTap tap);

  bool wait_until(Clock::time_point time);
  // Returns at `deadline`, after input, or after longest_wait.
  void listen(Clock::time_point deadline);
  // Returns once the driver has the whole frame, which is at most 50 ms before it has left. Input
  // is read meanwhile.
  bool send(size_t port_index, ByteView frame);
  // As send(), but leaves up to 4 KiB for later calls to hand over, so that a long frame on one
  // port does not hold up the other.
  bool enqueue(size_t port_index, ByteView frame);
  // Waits until all that was sent has left.
  bool drain();
  // Call it once, after any ending. What the driver has gets a moment to leave, and the rest is
  // taken out of the totals. Reads the error counts and ends the recording. Throws Error only if
  // the recording cannot be written.
  void finish();

 private:
  struct Outlet {
    serial::Port& port;
    Pacer pacer;
    Bytes waiting;                    // not yet given to the driver
    uint64_t written = 0;             // given to the driver
    std::deque<uint64_t> frame_ends;  // of frames that the chip may not have yet
    bool is_full = false;             // the driver did not take all of the last write
    uint64_t passed_on = 0;           // given to the chip
    Clock::time_point last_progress;
  };

  struct Input {
    size_t port_index;
    Bytes octets;
  };

  void wait_for_boot();
  bool submit(size_t port_index, ByteView frame, size_t most_waiting);
  void hand_over(size_t port_index);
  static void look_at_queue(Outlet& outlet);
  void check_for_stall(const Outlet& outlet, int64_t hidden_octets) const;
  bool drain(Outlet& outlet);
  void record(ByteView octets, Direction direction, size_t port_index);
  bool tap_boot_input();

  const PortJob job_;
  PortTotals& totals_;
  std::function<bool()> keep_going_;
  PortTap tap_;
  bool is_booting_ = false;
  std::vector<Input> boot_input_;
  Listener listener_;
  std::optional<Recorder> recorder_;
  std::vector<Outlet> outlets_;
};

}  // namespace lowlink::live
