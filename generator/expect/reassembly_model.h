#pragma once

#include "generator/expect/facts.h"

namespace lowlink::expect {

// RFC 1990 section 4.1 and RFC 2687 section 5, for one direction.
class ReassemblyModel {
 public:
  enum class Result : uint8_t {
    nothing,
    packet,
    mixture,  // a loss went unseen, and the receiver joins pieces that do not belong together
  };

  explicit ReassemblyModel(bool compact) : compact_(compact) {}

  Result receive(const PieceFacts& piece, const FragmentFacts& fragment, Verdict& verdict);
  void lose(uint16_t class_number) { classes_[class_number].unseen_loss = true; }

  // Whether the class's next fragment would meet no finding that is owed to an earlier one.
  bool in_step(uint16_t class_number) const;

 private:
  enum class State : uint8_t { idle, open, discarding, adrift };

  struct Class {
    uint32_t next_sequence = 0;
    State state = State::idle;
    std::shared_ptr<const PacketFacts> packet;
    size_t next_index = 0;
    bool mixed = false;
    bool unseen_loss = false;
    unsigned known_width = 24;  // a gap in basic headers leaves the high bits in doubt
  };

  FindingId either(FindingId compact, FindingId multilink) const {
    return compact_ ? compact : multilink;
  }
  void follow_sequence(Class& state, const FragmentFacts& fragment, Verdict& verdict) const;
  void refuse_continuation(Class& state, Verdict& verdict) const;

  bool compact_;
  std::map<uint16_t, Class> classes_;
};

}  // namespace lowlink::expect
