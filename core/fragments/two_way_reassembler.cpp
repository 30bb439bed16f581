#include "core/fragments/two_way_reassembler.h"

#include "core/payload/evidence.h"

namespace lowlink::fragments {
namespace {

constexpr int in_order_and_expected = 3;
constexpr int side_unheard = 2;
constexpr int in_order_only = 1;

}  // namespace

Outcome TwoWayReassembler::add(Fragment fragment, const Arrival& arrival, size_t members) {
  last_side_ = arrival.direction ? *arrival.direction : choose_side(fragment);
  return sides_[last_side_].add(fragment, arrival, members);
}

// Higher is better. A gap counts against a side by its size.
int TwoWayReassembler::fit(Direction direction, const Fragment& fragment) const {
  const Reassembler& side = sides_[direction];
  const auto distance = side.distance(fragment);
  if (!distance) return side_unheard;
  if (*distance != 0) return -static_cast<int>(*distance);
  const bool open = side.open_packet(fragment.class_number) != nullptr;
  return open != fragment.begins ? in_order_and_expected : in_order_only;
}

bool TwoWayReassembler::completes_soundly(Direction direction, const Fragment& fragment) const {
  const Assembled* open = sides_[direction].open_packet(fragment.class_number);
  if (open == nullptr || !fragment.ends) return false;
  Bytes packet = open->octets;
  append(packet, fragment.data);
  return payload::weigh_ppp_packet(packet, true).confirmed();
}

Direction TwoWayReassembler::choose_side(Fragment& fragment) {
  const Direction last = last_side_;
  const Direction other = opposite(last);
  const int last_fit = fit(last, fragment);
  const int other_fit = fit(other, fragment);
  if (last_fit != other_fit) return last_fit > other_fit ? last : other;
  if (fragment.begins || last_fit != in_order_and_expected) return last;

  // Both sides have a packet that this fragment would continue.
  if (completes_soundly(last, fragment)) return last;
  if (completes_soundly(other, fragment)) return other;
  fragment.guessed = true;
  sides_[other].doubt(fragment.class_number);
  return last;
}

}  // namespace lowlink::fragments
