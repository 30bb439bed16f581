#pragma once

// Finds out whether a device that speaks PPP has opened the link that a replay went through the
// motions of opening.

#include <memory>
#include <optional>
#include <string>

#include "core/base/bytes.h"
#include "core/base/direction.h"
#include "core/framing/framing.h"

namespace lowlink::live {

class LinkWatch {
 public:
  explicit LinkWatch(Framing framing);
  ~LinkWatch();
  LinkWatch(LinkWatch&&) noexcept;

  // Only keeps the octets, so that it costs a replay no time. `time` is in nanoseconds.
  void take(ByteView octets, Direction direction, int64_t time);

  // Whether LCP is under way, so that an answer may yet decide.
  bool awaits_answer();
  // A warning, if the device has asked to open the link and has not got that far.
  std::optional<std::string> never_opened();

 private:
  class Follower;

  std::unique_ptr<Follower> follower_;
};

}  // namespace lowlink::live
