#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace lowlink {

// As seen from the capturing end. The values are those of tag 35 in link type 252.
enum class Direction : uint8_t { sent = 0, received = 1 };

inline constexpr std::array both_directions{Direction::sent, Direction::received};

constexpr Direction opposite(Direction direction) {
  return direction == Direction::sent ? Direction::received : Direction::sent;
}

constexpr const char* name_of(Direction direction) {
  return direction == Direction::sent ? "sent" : "received";
}

template <typename T>
struct PerDirection {
  T sent{};
  T received{};

  T& operator[](Direction direction) { return direction == Direction::sent ? sent : received; }
  const T& operator[](Direction direction) const {
    return direction == Direction::sent ? sent : received;
  }
  bool operator==(const PerDirection&) const = default;
};

}  // namespace lowlink
