#pragma once

#include "generator/live/port_job.h"

namespace lowlink::live {

struct ReplayJob : PortJob {
  Direction direction = Direction::sent;  // that a single port gets
  Timing timing;
  uint64_t loops = 1;  // 0 is until stopped
  uint64_t first_frame = 1;
  uint64_t last_frame = UINT64_MAX;
  std::optional<uint64_t> limit;  // of frames sent, over all loops
  // How long to listen after the last frame. Absent means a second if recording, 200 ms if LCP
  // is still under way, and else no time.
  std::optional<Duration> linger;
};

struct ReplayTotals : PortTotals {
  enum class Ending : uint8_t { complete, stopped, failed };

  std::optional<Amount> planned;  // unknown while it is counted, and for an endless loop
  Amount not_sent;                // of an endless loop, only what had been begun
  Duration elapsed{};
  // Of the moment when a frame was handed to the driver. Absent at top speed.
  std::optional<Duration> mean_lateness;
  Duration worst_lateness{};
  Ending ending = Ending::complete;
  std::string failure;  // a stalled peer, an unplugged adapter or a full disk

  // For the user, a line each. Without the warnings and the failure.
  std::vector<std::string> summary() const;
};

// Called at least every 50 ms, and for every frame. Returning false stops the job.
using ReplayProgress = std::function<bool(const ReplayTotals&)>;

// Runs in the calling thread, which may be any. Throws Error for what goes wrong before the first
// frame; later, the totals tell, and the recording is readable.
ReplayTotals run_replay(const Playlist& playlist, const ReplayJob& job,
                        const ReplayProgress& keep_going = {});

}  // namespace lowlink::live
