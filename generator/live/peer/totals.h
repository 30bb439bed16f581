#pragma once

#include <map>

#include "core/findings/finding.h"

namespace lowlink::live {

// What has passed over a live link.
struct LinkTotals {
  uint64_t packets_sent = 0;      // of the flows
  uint64_t packets_left_out = 0;  // of those, since the link does not carry their protocol
  uint64_t packets_received = 0;  // of network protocols
  uint64_t packets_missing = 0;   // of the far end's flows

  uint64_t pings_sent = 0;
  uint64_t pings_answered = 0;
  uint64_t pings_altered = 0;  // of the answered ones: with other data than was sent
  uint64_t pings_served = 0;   // the device's

  uint64_t resets_requested = 0;
  uint64_t resets_obeyed = 0;

  std::map<std::string, uint64_t> faults_sent;
  std::map<FindingId, uint64_t> findings;  // warnings and errors in what was received

  void count(const Findings& more);
  // For the user, a line each.
  std::vector<std::string> summary() const;
};

}  // namespace lowlink::live
