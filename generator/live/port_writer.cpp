#include "generator/live/port_writer.h"

#include <thread>

namespace lowlink::live {
namespace {

// An adapter takes about this much from its driver in one piece.
constexpr int64_t adapter_portion = 512;
// The most that a chip holds, and also a driver.
constexpr int64_t largest_buffer = 4096;
constexpr std::chrono::milliseconds drain_poll(2);

const PortJob& checked(const PortJob& job) {
  check_recording(job);
  return job;
}

PortTap for_any_port(const Tap& tap) {
  if (!tap) return {};
  return [tap](size_t, ByteView octets, Direction direction) { tap(octets, direction); };
}

}  // namespace

PortWriter::PortWriter(const PortJob& job, const std::string& dissector_name, PortTotals& totals,
                       std::function<bool()> keep_going, const Tap& tap)
    : PortWriter(job, dissector_name, totals, std::move(keep_going), for_any_port(tap)) {}

PortWriter::PortWriter(const PortJob& job, const std::string& dissector_name, PortTotals& totals,
                       std::function<bool()> keep_going, PortTap tap)
    : job_(checked(job)),
      totals_(totals),
      keep_going_(std::move(keep_going)),
      tap_(std::move(tap)),
      listener_(job.ports, job.settings, [this](size_t port_index, ByteView octets) {
        totals_.octets_received += octets.size();
        record(octets, Direction::received, port_index);
      }) {
  for (serial::Port& port : listener_.ports()) {
    const Duration octet_time = port.is_pseudo_terminal() ? Duration() : port.octet_time();
    outlets_.push_back({port, Pacer(octet_time, port.driver().overcounts_queue())});
  }
  for (const std::string& warning : listener_.warnings()) totals_.warnings.push_back(warning);
  if (!job.record_path.empty()) {
    recorder_.emplace(job.record_path,
                      capture::Layout{.format = job.record_format,
                                      .dissector_name = dissector_name,
                                      .interfaces = static_cast<uint32_t>(job.ports.size())});
  }
  if (job.settings.boot_wait > Duration::zero()) wait_for_boot();
}

void PortWriter::wait_for_boot() {
  is_booting_ = true;
  try {
    wait_until(Clock::now() + job_.settings.boot_wait);
  } catch (const serial::LineError&) {
    // The next call meets it again, when the caller has a writer to finish.
  }
  is_booting_ = false;
}

void PortWriter::record(ByteView octets, Direction direction, size_t port_index) {
  if (octets.empty()) return;
  if (recorder_) recorder_->write(octets, direction, port_index);
  if (!tap_) return;
  if (is_booting_) {
    boot_input_.push_back({port_index, to_bytes(octets)});
  } else {
    tap_(port_index, octets, direction);
  }
}

// Returns whether there was any.
bool PortWriter::tap_boot_input() {
  if (is_booting_ || boot_input_.empty()) return false;
  for (const Input& input : std::exchange(boot_input_, {})) {
    tap_(input.port_index, input.octets, Direction::received);
  }
  return true;
}

void PortWriter::listen(Clock::time_point deadline) {
  if (tap_boot_input()) return;
  std::array<bool, 2> full{};
  for (size_t i = 0; i < outlets_.size(); ++i) {
    const Outlet& outlet = outlets_[i];
    if (outlet.waiting.empty()) continue;
    full.at(i) = outlet.is_full;
    if (!outlet.is_full) deadline = std::min(deadline, outlet.pacer.next_room());
  }
  listener_.wait(deadline, full);
  if (recorder_) recorder_->flush_if_idle();
  for (size_t i = 0; i < outlets_.size(); ++i) hand_over(i);
}

bool PortWriter::wait_until(Clock::time_point time) {
  do {
    if (!keep_going_()) return false;
    listen(time);
  } while (Clock::now() < time);
  return true;
}

bool PortWriter::send(size_t port_index, ByteView frame) {
  return submit(port_index, frame, 0);
}

bool PortWriter::enqueue(size_t port_index, ByteView frame) {
  return submit(port_index, frame, largest_buffer);
}

bool PortWriter::submit(size_t port_index, ByteView frame, size_t most_waiting) {
  tap_boot_input();
  Outlet& outlet = outlets_.at(port_index);
  if (frame.empty()) return true;
  look_at_queue(outlet);
  append(outlet.waiting, frame);
  outlet.frame_ends.push_back(outlet.written + outlet.waiting.size());
  hand_over(port_index);
  while (outlet.waiting.size() > most_waiting) {
    if (!keep_going_()) return false;
    listen(Clock::time_point::max());
  }
  return true;
}

// Gives the driver as much of what is waiting as the pacer allows.
void PortWriter::hand_over(size_t port_index) {
  Outlet& outlet = outlets_[port_index];
  if (outlet.waiting.empty()) return;
  look_at_queue(outlet);
  outlet.is_full = false;
  while (!outlet.is_full) {
    const size_t offered = std::min(outlet.waiting.size(), outlet.pacer.room(Clock::now()));
    if (offered == 0) break;
    const Bytes taken = to_bytes(
        ByteView(outlet.waiting).first(outlet.port.write(ByteView(outlet.waiting).first(offered))));
    outlet.is_full = taken.size() < offered;
    outlet.waiting.erase(outlet.waiting.begin(), outlet.waiting.begin() + std::ssize(taken));
    outlet.pacer.note_write(taken.size(), Clock::now());
    totals_.sent.octets += taken.size();
    totals_.sent.frames +=
        std::ranges::upper_bound(outlet.frame_ends, outlet.written + taken.size()) -
        std::ranges::upper_bound(outlet.frame_ends, outlet.written);
    outlet.written += taken.size();
    look_at_queue(outlet);
    record(taken, Direction::sent, port_index);
  }
  if (!outlet.waiting.empty()) check_for_stall(outlet, adapter_portion);
}

void PortWriter::look_at_queue(Outlet& outlet) {
  const Clock::time_point now = Clock::now();
  outlet.pacer.note_queue(outlet.port.queued(), now);
  // The count may also hold what an earlier program left.
  const uint64_t passed_on =
      outlet.written - std::min<uint64_t>(outlet.pacer.queued(), outlet.written);
  const bool is_idle = passed_on == outlet.written && outlet.waiting.empty();
  if (std::exchange(outlet.passed_on, passed_on) < passed_on || is_idle) {
    outlet.last_progress = std::max(now, outlet.pacer.line_free());
  }
  while (!outlet.frame_ends.empty() && outlet.frame_ends.front() <= passed_on) {
    outlet.frame_ends.pop_front();
  }
}

// A port that moves may show nothing of it for the time of `hidden_octets`.
void PortWriter::check_for_stall(const Outlet& outlet, int64_t hidden_octets) const {
  const serial::Port& port = outlet.port;
  const Duration allowance = (port.is_pseudo_terminal() ? 0 : hidden_octets) * port.octet_time();
  if (Clock::now() <= outlet.last_progress + job_.timeout + allowance) return;
  fail<serial::LineError>("{} stalled: it accepted no octet for {:g} s. {}", port.name(),
                          std::chrono::duration<double>(job_.timeout).count(),
                          job_.settings.flow_control == serial::FlowControl::none
                              ? "Is anything reading at the other end?"
                              : "The peer has paused it with flow control.");
}

bool PortWriter::drain() {
  // First all that waits, so that no port runs dry while another is being waited for.
  while (std::ranges::any_of(outlets_, [](const Outlet& each) { return !each.waiting.empty(); })) {
    if (!keep_going_()) return false;
    listen(Clock::time_point::max());
  }
  return std::ranges::all_of(outlets_, [this](Outlet& outlet) { return drain(outlet); });
}

bool PortWriter::drain(Outlet& outlet) {
  if (outlet.port.is_pseudo_terminal()) return true;
  for (look_at_queue(outlet); outlet.pacer.queued() > 0; look_at_queue(outlet)) {
    check_for_stall(outlet, adapter_portion);
    if (!wait_until(Clock::now() + drain_poll)) return false;
  }
  // No input is read while the driver is asked, so it is asked only when the chip should be empty.
  // Where it cannot see that, the baud rate is all there is to go by.
  const Duration margin = outlet.port.driver().sees_chip_empty() ? Duration() : longest_wait;
  if (!wait_until(outlet.pacer.line_free() + margin)) return false;
  while (!outlet.port.has_drained()) {
    check_for_stall(outlet, largest_buffer);
    if (!wait_until(Clock::now() + drain_poll)) return false;
  }
  return true;
}

void PortWriter::finish() {
  for (Outlet& outlet : outlets_) {
    look_at_queue(outlet);
    const Clock::time_point limit = outlet.pacer.line_free() + longest_wait;
    std::this_thread::sleep_until(outlet.pacer.line_free());
    for (look_at_queue(outlet); outlet.pacer.queued() > 0 && Clock::now() < limit;
         look_at_queue(outlet)) {
      std::this_thread::sleep_for(drain_poll);
    }
    totals_.sent.octets -= outlet.written - outlet.passed_on;
    totals_.sent.frames -=
        std::ranges::upper_bound(outlet.frame_ends, outlet.written) - outlet.frame_ends.begin();
  }
  totals_.driver_errors = listener_.error_counts();
  if (recorder_) recorder_->finish();
}

}  // namespace lowlink::live
