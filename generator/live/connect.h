#pragma once

// A Peer on a real port.

#include "generator/live/peer/peer_settings.h"
#include "generator/live/peer/totals.h"
#include "generator/live/port_job.h"

namespace lowlink::live {

struct ConnectJob : PortJob {
  std::optional<scenario::Scenario> scenario;  // without one, it adapts to the device and stays
  // All but the scenario, the source of random numbers and what follows from the port.
  PeerSettings peer;
};

struct ConnectTotals : PortTotals {
  LinkTotals link;
  bool has_opened = false;
  std::string failure;  // empty if the link opened and all was sent
  std::string account;  // explain's, of a link that did not open

  // For the user, a line each.
  std::vector<std::string> summary() const;
};

// Runs in the calling thread until the link has ended. `keep_going` is called at least every 50 ms;
// once it returns false, the link is terminated. Throws Error for what goes wrong before the port
// is open.
ConnectTotals run_connect(const ConnectJob& job,
                          const std::function<void(const Notice&)>& on_notice,
                          const std::function<bool()>& keep_going);

}  // namespace lowlink::live
