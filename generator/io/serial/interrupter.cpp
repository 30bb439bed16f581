#include "generator/io/serial/interrupter.h"

#include <unistd.h>

#include <csignal>

namespace lowlink::serial {

Interrupter::Interrupter(std::chrono::milliseconds patience) {
  // Without SA_RESTART. The handler stays, since another thread may need it.
  struct sigaction action {};
  action.sa_handler = [](int) {};
  sigaction(SIGRTMIN, &action, nullptr);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGRTMIN);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);

  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event.sigev_signo = SIGRTMIN;
  event._sigev_un._tid = gettid();
  has_timer_ = timer_create(CLOCK_MONOTONIC, &event, &timer_) == 0;
  if (!has_timer_) return;
  // It repeats, because the first signal may come before the call that it is meant for.
  const timespec period{patience.count() / 1000, patience.count() % 1000 * 1'000'000};
  const itimerspec times{period, period};
  timer_settime(timer_, 0, &times, nullptr);
}

Interrupter::~Interrupter() {
  if (has_timer_) timer_delete(timer_);
}

}  // namespace lowlink::serial
