#pragma once

#include "core/fragments/reassembler.h"

namespace lowlink::fragments {

// Both directions of a bundle. Where the capture has no direction, a fragment goes to the side
// whose sequence number it continues; if that does not tell, its packet is marked as guessed.
class TwoWayReassembler {
 public:
  TwoWayReassembler(const Vocabulary& vocabulary, bool from_start)
      : sides_{{vocabulary, from_start}, {vocabulary, from_start}} {}

  Outcome add(Fragment fragment, const Arrival& arrival, size_t members = 1);

  void lose_track(std::optional<Direction> direction) {
    for (const Direction each : both_directions) {
      if (direction.value_or(each) == each) sides_[each].lose_track();
    }
  }

  const Reassembler& side(Direction direction) const { return sides_[direction]; }

 private:
  int fit(Direction direction, const Fragment& fragment) const;
  bool completes_soundly(Direction direction, const Fragment& fragment) const;
  Direction choose_side(Fragment& fragment);

  PerDirection<Reassembler> sides_;
  Direction last_side_ = Direction::sent;
};

}  // namespace lowlink::fragments
