#pragma once

// Three waits that no specification asks for, and that real devices need. It lasts for as long as
// LCP is open. Times are in nanoseconds.

#include <map>

#include "generator/live/negotiate/wishes.h"

namespace lowlink::live {

class Patience {
 public:
  explicit Patience(const Wishes& wishes) : wait_(wishes.short_wait()) {}

  // Returns whether it keeps this packet of the device for later.
  bool holds_back(uint16_t protocol, ByteView information, bool is_ccp_under_way, int64_t now);
  // Those whose wait is over, each with its protocol.
  std::vector<std::pair<uint16_t, Bytes>> release(bool is_ccp_under_way, int64_t now);

  // Once every protocol has settled: whether to send an Echo-Request now, which is so once.
  bool is_echo_due(int64_t now);
  void note_echo_reply(int64_t now);
  bool has_device_caught_up(int64_t now) const {
    return echo_awaited_until_ && now >= *echo_awaited_until_;
  }

 private:
  int64_t wait_;

  std::map<uint16_t, Bytes> requests_;  // the last of each NCP
  std::optional<int64_t> requests_held_until_;

  std::optional<Bytes> last_nak_options_;
  Bytes nak_;  // of IPCP; empty if none is held
  int64_t nak_held_until_ = 0;

  std::optional<int64_t> echo_due_;
  std::optional<int64_t> echo_awaited_until_;
};

}  // namespace lowlink::live
