#pragma once

#include "generator/traffic/source.h"

namespace lowlink::traffic {

// When a flow's next packet is ready.
class Pace {
 public:
  explicit Pace(Time start) : ready_(start) {}

  Time ready() const { return ready_; }
  void not_before(Time time) { ready_ = std::max(ready_, time); }

  // With no gap, the next packet is ready once this one has left.
  void taken(std::optional<Time> gap) {
    follows_line_ = !gap;
    ready_ += gap.value_or(Time{});
  }
  void left(Time time) {
    if (follows_line_) not_before(time);
  }

 private:
  Time ready_;
  bool follows_line_ = false;
};

}  // namespace lowlink::traffic
