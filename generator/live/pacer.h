#pragma once

// Says how much a driver may be given. A USB driver cannot take octets back, and a chip may hold
// 4 KiB more where no call sees them. So a driver gets only what the line sends in the next 50 ms,
// by the baud rate, and by its own count where flow control holds it back.

#include <chrono>
#include <cstdint>
#include <deque>

namespace lowlink::live {

class Pacer {
 public:
  using Time = std::chrono::steady_clock::time_point;

  // An `octet_time` of 0 is for a port without a line, which is never held back. `overcounts` is
  // serial::Driver::overcounts_queue().
  Pacer(std::chrono::nanoseconds octet_time, bool overcounts);

  void note_write(size_t octets, Time now);
  // TIOCOUTQ. Give it after each write, and before asking for room.
  void note_queue(size_t count, Time now);

  // The most that the next write may have. It is 0 until next_room().
  size_t room(Time now) const;
  Time next_room() const;

  // Octets that the driver has not given to the chip.
  size_t queued() const { return queued_; }
  // When the last octet has left, unless flow control holds it back.
  Time line_free() const { return line_free_; }

 private:
  size_t octets_in_buffers(size_t count);
  std::chrono::nanoseconds time_of(size_t octets) const;

  std::chrono::nanoseconds octet_time_;
  size_t portion_;
  bool overcounts_;
  size_t buffer_size_ = 0;
  std::deque<size_t> writes_;  // the latest first
  size_t queued_ = 0;
  Time line_free_;
};

}  // namespace lowlink::live
