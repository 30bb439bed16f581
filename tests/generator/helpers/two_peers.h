#pragma once

// Live ends on a line in memory, with a clock that jumps.

#include "generator/live/peer/peer.h"
#include "generator/live/peer/transcript.h"

namespace lowlink::test {

// As `lowlink connect` makes them, at 115200 baud and with seeded random numbers. Without a
// scenario the end adapts.
live::PeerSettings settings_for(const std::optional<scenario::Scenario>& scenario,
                                bool is_far_end = false);

// The scenario with ten pings in place of each flow of TCP or from a capture, and turned so that
// its first flow is sent.
scenario::Scenario with_pings(scenario::Scenario scenario);

class TwoPeers {
 public:
  // Sees each frame, and may change or empty it.
  using Filter = std::function<void(Direction direction, Bytes& frame)>;

  // Without `far`, the filter or the test plays the device.
  explicit TwoPeers(live::PeerSettings near, std::optional<live::PeerSettings> far = {});

  // Until the near end has ended or `done` holds, but for ten minutes at most.
  void run(const std::function<bool()>& done = {});
  void run_for(live::Time time);
  // These octets reach the near end next.
  void inject(ByteView octets) { append(in_flight_.received, octets); }

  live::Peer& near() { return *ends_.sent; }
  live::Peer& far() { return *ends_.received; }
  // The ids of the causes that `lowlink explain` finds, and of their consequences. Call it once.
  std::vector<std::string> findings();

  Filter filter;
  live::Time now{};
  PerDirection<std::string> told;  // the notices, by the direction in which the end sends
  PerDirection<Bytes> octets;
  PerDirection<scenario::Stack> stacks_when_up;  // of the near end

 private:
  void step();

  PerDirection<std::unique_ptr<live::Peer>> ends_;
  PerDirection<Bytes> in_flight_;
  live::Transcript transcript_;
};

}  // namespace lowlink::test
