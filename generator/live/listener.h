#pragma once

#include <deque>
#include <functional>

#include "generator/import/record_cutter.h"
#include "generator/io/serial/port.h"

namespace lowlink::live {

using Clock = std::chrono::steady_clock;

// No wait is longer, so that a job stops promptly when asked.
inline constexpr std::chrono::milliseconds longest_wait(50);

// A capture file that is readable after every record. A record ends where a frame ends.
class Recorder {
 public:
  Recorder(const std::string& path, capture::Layout layout);

  void write(ByteView octets, Direction direction, uint32_t interface = 0);
  // Call it after each wait, to write the part of a frame after which the line has gone idle.
  void flush_if_idle();
  void finish();

 private:
  capture::Time now() const { return start_ + (Clock::now() - steady_start_); }

  capture::Writer writer_;
  import::RecordCutter cutter_{writer_};
  // The time of day is read once, so that setting the clock does not bend the recording.
  capture::Time start_ = std::chrono::system_clock::now().time_since_epoch();
  Clock::time_point steady_start_ = Clock::now();
};

// One or two ports, whose input is read during every wait.
class Listener {
 public:
  using InputHandler = std::function<void(size_t port, ByteView octets)>;

  Listener(const std::vector<std::string>& names, const serial::LineSettings& settings,
           InputHandler on_input);

  // Returns at `deadline`, after longest_wait, after input, at a signal, or once a port that is
  // `full` takes octets again. Throws serial::LineError.
  void wait(Clock::time_point deadline, std::array<bool, 2> full = {});

  // Of settings that a port took and does not follow.
  std::vector<std::string> warnings() const;
  // Of the ports whose drivers count.
  std::vector<serial::ErrorCounts> error_counts();

  std::deque<serial::Port>& ports() { return ports_; }

 private:
  std::deque<serial::Port> ports_;
  InputHandler on_input_;
};

}  // namespace lowlink::live
