// How exactly a replay keeps time, as the far end of a pseudo-terminal sees it.

#include <fmt/core.h>

#include <future>

#include "generator/live/replay.h"
#include "tests/support/pty.h"

namespace lowlink {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr size_t frame_count = 1000;
constexpr size_t frame_size = 40;
constexpr double drift_target = 2;  // in milliseconds, like the next
constexpr double lateness_target = 1;

// Five milliseconds apart on average, and unevenly.
capture::Time time_of(size_t frame) {
  return frame * 5ms + frame * 7 % 11 * 300us;
}

Bytes octets_of(size_t frame) {
  Bytes octets(frame_size);
  for (size_t i = 0; i < frame_size; ++i) octets[i] = frame * 31 + i;
  return octets;
}

std::vector<std::string> play(const live::FrameHandler& handle) {
  for (size_t i = 0; i < frame_count; ++i) {
    if (!handle({i + 1, time_of(i), Direction::sent, octets_of(i)})) break;
  }
  return {};
}

double quantile(std::span<const double> values, double share) {
  std::vector<double> sorted(values.begin(), values.end());
  std::ranges::sort(sorted);
  return sorted[static_cast<size_t>(share * static_cast<double>(sorted.size() - 1))];
}

// Returns whether the octets were exact. Times depend on the machine, so they are only shown.
bool measure(double multiplier) {
  const test::Pty device;
  auto sending = std::async(std::launch::async, [&] {
    live::ReplayJob job;
    job.ports = {device.path()};
    job.settings.baud = 921600;
    job.timing.multiplier = multiplier;
    return live::run_replay({.play = play}, job);
  });
  bool exact = true;
  std::vector<double> lateness(frame_count);
  const Clock::time_point start = Clock::now();
  for (size_t i = 0; i < frame_count && exact; ++i) {
    exact = device.read(frame_size) == octets_of(i);
    lateness[i] =
        std::chrono::duration<double, std::milli>(Clock::now() - start - time_of(i) / multiplier)
            .count();
  }
  sending.get();

  // No frame is early, so the most punctual one marks the replay's start.
  const double least = std::ranges::min(lateness);
  for (double& value : lateness) value -= least;
  const std::span<const double> all(lateness);
  const double drift =
      quantile(all.last(frame_count / 10), 0.5) - quantile(all.first(frame_count / 10), 0.5);
  const double median = quantile(all, 0.5);
  fmt::print("{:>10} {:>7} {:>+9.3f} {:>9.3f} {:>9.3f} {:>9.3f}  {}\n", multiplier,
             exact ? "exact" : "WRONG", drift, median, quantile(all, 0.99), quantile(all, 1),
             std::abs(drift) < drift_target && median < lateness_target ? "met" : "MISSED");
  return exact;
}

}  // namespace
}  // namespace lowlink

int main() try {
  using namespace lowlink;
  fmt::print(
      "Replay of {} frames of {} octets onto a pseudo-terminal. Times are in ms.\n"
      "Targets: drift under {}, median lateness under {}.\n"
      "multiplier  octets     drift    median       99%     worst  targets\n",
      frame_count, frame_size, drift_target, lateness_target);
  return std::ranges::all_of(std::array{1.0, 4.0, 0.5}, measure) ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
