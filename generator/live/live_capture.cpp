#include "generator/live/live_capture.h"

#include "generator/live/listener.h"

namespace lowlink::live {

CaptureTotals capture_live(const CaptureJob& job,
                           const std::function<bool(const CaptureTotals&)>& keep_going) {
  const bool tap = job.ports.size() == 2;
  if (tap && job.layout.format == capture::Format::raw) {
    fail<UsageError>("a raw file cannot hold both directions: write pcapng or pcap");
  }
  CaptureTotals totals;
  std::optional<Recorder> recorder;
  Listener listener(job.ports, job.settings, [&](size_t port, ByteView octets) {
    const Direction direction = tap ? both_directions.at(port) : job.direction;
    if (recorder) recorder->write(octets, direction);
    totals.octets[direction] += octets.size();
  });
  // Only now, so that a port which cannot be opened costs no existing file.
  recorder.emplace(job.path, job.layout);
  totals.warnings = listener.warnings();

  const Clock::time_point end =
      job.duration ? Clock::now() + *job.duration : Clock::time_point::max();
  try {
    while (keep_going(totals) && Clock::now() < end) {
      listener.wait(end);
      recorder->flush_if_idle();
    }
    listener.wait(Clock::now());
  } catch (const serial::LineError& error) {
    totals.failure = error.what();
  }
  totals.driver_errors = listener.error_counts();
  recorder->finish();
  return totals;
}

}  // namespace lowlink::live
