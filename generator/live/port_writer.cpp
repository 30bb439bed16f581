#include "generator/live/port_writer.h"

namespace lowlink::live {
namespace {

// An adapter holds about this much beyond the driver's queue, and takes it in one piece.
constexpr int adapter_buffer = 512;
constexpr std::chrono::milliseconds drain_poll(2);

const PortJob& checked(const PortJob& job) {
  check_recording(job);
  return job;
}

}  // namespace

PortWriter::PortWriter(const PortJob& job, const std::string& dissector_name, PortTotals& totals,
                       std::function<bool()> keep_going, Tap tap)
    : job_(checked(job)),
      totals_(totals),
      keep_going_(std::move(keep_going)),
      tap_(std::move(tap)),
      listener_(job.ports, job.settings, [this](size_t port_index, ByteView octets) {
        totals_.octets_received += octets.size();
        record(octets, Direction::received, port_index);
      }) {
  if (job.record_path.empty()) return;
  recorder_.emplace(job.record_path,
                    capture::Layout{.format = job.record_format,
                                    .dissector_name = dissector_name,
                                    .interfaces = static_cast<uint32_t>(job.ports.size())});
}

void PortWriter::record(ByteView octets, Direction direction, size_t port_index) {
  if (octets.empty()) return;
  if (recorder_) recorder_->write(octets, direction, port_index);
  if (tap_) tap_(octets, direction);
}

void PortWriter::listen(Clock::time_point deadline, const serial::Port* writable) {
  listener_.wait(deadline, writable);
  if (recorder_) recorder_->flush_if_idle();
}

bool PortWriter::wait_until(Clock::time_point time) {
  do {
    if (!keep_going_()) return false;
    listen(time);
  } while (Clock::now() < time);
  return true;
}

bool PortWriter::retry(serial::Port& port, const std::function<bool()>& step, bool writing) {
  const auto time_limit =
      job_.timeout + (port.is_pseudo_terminal() ? 0 : adapter_buffer) * job_.settings.octet_time();
  std::pair<uint64_t, size_t> state;
  Clock::time_point deadline = Clock::now() + time_limit;
  while (!step()) {
    const std::pair<uint64_t, size_t> now{totals_.sent.octets, port.queued()};
    if (std::exchange(state, now) != now) deadline = Clock::now() + time_limit;
    if (Clock::now() > deadline) {
      fail<serial::LineError>("{} stalled: it accepted no octet for {:g} s. {}", port.name(),
                              std::chrono::duration<double>(job_.timeout).count(),
                              job_.settings.flow_control == serial::FlowControl::none
                                  ? "Is anything reading at the other end?"
                                  : "The peer has paused it with flow control.");
    }
    if (!keep_going_()) return false;
    listen(writing ? deadline : Clock::now() + drain_poll, writing ? &port : nullptr);
  }
  return true;
}

bool PortWriter::send(size_t port_index, ByteView frame) {
  serial::Port& port = listener_.ports()[port_index];
  PortQueue& queue = queues_.at(port_index);
  const auto write_some = [&] {
    const ByteView taken = frame.first(port.write(frame));
    frame = frame.subspan(taken.size());
    queue.written += taken.size();
    queue.line_free = std::max(queue.line_free, Clock::now()) +
                      job_.settings.octet_time() * static_cast<int64_t>(taken.size());
    totals_.sent.octets += taken.size();
    if (frame.empty()) {
      ++totals_.sent.frames;
      queue.frame_ends.push_back(queue.written);
    }
    record(taken, Direction::sent, port_index);
    return frame.empty();
  };
  if (!retry(port, write_some, true)) return false;
  const size_t queued = port.queued();
  while (!queue.frame_ends.empty() && queue.frame_ends.front() + queued <= queue.written) {
    queue.frame_ends.pop_front();
  }
  return true;
}

bool PortWriter::drain() {
  for (size_t i = 0; i < listener_.ports().size(); ++i) {
    serial::Port& port = listener_.ports()[i];
    const auto is_empty = [&] { return port.queued() == 0; };
    if (!retry(port, is_empty, false)) return false;
    if (port.is_pseudo_terminal()) continue;
    // No call tells when the adapter's own buffer is empty, and closing resets the baud rate.
    const auto emptied = Clock::now() + adapter_buffer * job_.settings.octet_time();
    if (!wait_until(std::min(queues_.at(i).line_free, emptied) + longest_wait)) return false;
  }
  return true;
}

void PortWriter::abandon_queues() {
  for (size_t i = 0; i < listener_.ports().size(); ++i) {
    serial::Port& port = listener_.ports()[i];
    const PortQueue& queue = queues_.at(i);
    const uint64_t queued = std::min<uint64_t>(port.queued(), queue.written);
    port.discard_queue();
    totals_.sent.octets -= queued;
    totals_.sent.frames -= std::ranges::count_if(
        queue.frame_ends, [&](uint64_t end) { return end + queued > queue.written; });
  }
}

void PortWriter::finish() {
  abandon_queues();
  totals_.driver_errors = listener_.error_counts();
  if (recorder_) recorder_->finish();
}

}  // namespace lowlink::live
