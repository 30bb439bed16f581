#include "generator/live/listener.h"

#include <poll.h>

namespace lowlink::live {

Recorder::Recorder(const std::string& path, capture::Layout layout)
    : writer_(path, std::move(layout), OutputFile::Mode::live) {
  writer_.flush();
}

void Recorder::write(ByteView octets, Direction direction, uint32_t interface) {
  cutter_.add({now(), direction, octets, {}, interface}, import::RecordCutter::Piece::read);
  writer_.flush();
}

void Recorder::flush_if_idle() {
  cutter_.advance_to(now());
  writer_.flush();
}

void Recorder::finish() {
  cutter_.flush();
  writer_.commit();
}

Listener::Listener(const std::vector<std::string>& names, const serial::LineSettings& settings,
                   InputHandler on_input)
    : on_input_(std::move(on_input)) {
  if (names.empty() || names.size() > 2)
    fail<UsageError>("give one port, or two for both directions");
  if (names.size() == 2 && names[0] == names[1]) fail<UsageError>("the two ports must differ");
  for (const std::string& name : names) ports_.emplace_back(name, settings);
}

void Listener::wait(Clock::time_point deadline, std::array<bool, 2> full) {
  std::array<pollfd, 2> watched{};
  for (size_t i = 0; i < ports_.size(); ++i) {
    watched[i] = {ports_[i].descriptor(),
                  static_cast<short>(full.at(i) ? POLLIN | POLLOUT : POLLIN)};
  }
  const Clock::time_point now = Clock::now();
  const std::chrono::nanoseconds time_limit = std::clamp(deadline, now, now + longest_wait) - now;
  const timespec timeout{0, time_limit.count()};
  if (ppoll(watched.data(), ports_.size(), &timeout, nullptr) <= 0) return;

  for (size_t i = 0; i < ports_.size(); ++i) {
    if ((watched[i].revents & ~POLLOUT) == 0) continue;
    const ByteView octets = ports_[i].read();
    if (!octets.empty()) {
      on_input_(i, octets);
    } else if ((watched[i].revents & (POLLHUP | POLLERR | POLLNVAL)) != 0) {
      ports_[i].fail_as_gone();
    }
  }
}

std::vector<std::string> Listener::warnings() const {
  std::vector<std::string> all;
  for (const serial::Port& port : ports_) {
    all.insert(all.end(), port.warnings().begin(), port.warnings().end());
  }
  return all;
}

std::vector<serial::ErrorCounts> Listener::error_counts() {
  std::vector<serial::ErrorCounts> all;
  for (serial::Port& port : ports_) {
    if (const auto counts = port.error_counts()) all.push_back(*counts);
  }
  return all;
}

}  // namespace lowlink::live
