#pragma once

#include <deque>

#include "generator/live/peer/totals.h"
#include "generator/traffic/echo.h"
#include "generator/traffic/source.h"

namespace lowlink::live {

// All the IP that one end has: it answers pings, and matches the answers to its own.
class Host {
 public:
  explicit Host(LinkTotals& totals) : totals_(totals) {}

  void note_sent(ByteView packet);
  // With `own`, only pings for that address or for a group are answered. A reply has at most
  // `longest` octets. Returns whether the packet answers a ping of this end.
  bool receive(ByteView packet, const std::optional<Bytes>& own, size_t longest);

  bool has_reply() const { return !replies_.empty(); }
  traffic::Datagram take_reply();
  void drop_replies() { replies_.clear(); }
  bool awaits_answers() const { return !pings_.empty(); }

 private:
  struct Ping {
    size_t size = 0;
    uint32_t check = 0;
  };

  bool take_answer(const traffic::Echo& reply);

  LinkTotals& totals_;
  std::multimap<uint32_t, Ping> pings_;  // without an answer, by identifier and sequence number
  std::deque<traffic::Datagram> replies_;
};

}  // namespace lowlink::live
