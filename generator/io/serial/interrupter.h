#pragma once

#include <chrono>
#include <ctime>

namespace lowlink::serial {

// While it lives, no system call of this thread waits for longer than `patience`: it gets a signal,
// SIGRTMIN, that does nothing else. tcdrain() and close() have no other way to take a deadline.
class Interrupter {
 public:
  explicit Interrupter(std::chrono::milliseconds patience);
  ~Interrupter();
  Interrupter(const Interrupter&) = delete;
  Interrupter& operator=(const Interrupter&) = delete;

 private:
  timer_t timer_{};
  bool has_timer_ = false;
};

}  // namespace lowlink::serial
