#pragma once

#include "generator/live/negotiate/policy.h"

namespace lowlink::live {

// An automaton with its policy, and what there is to tell the user of their bargain.
class ControlProtocol {
 public:
  // `number` is the PPP protocol, or story::dcpcp. `rules` must outlive this.
  ControlProtocol(uint16_t protocol, Policy& rules, const ppp::Limits& limits,
                  uint8_t last_identifier = 0);

  bool is_open() const { return automaton.state() == ppp::State::opened; }
  std::string name() const;
  // Those of the Configure-Ack in that direction, while it holds. The views last as long.
  std::vector<ppp::Option> acknowledged(Direction direction) const;

  // Keeps what this end rejects, for account().
  void note_sent(const ppp::Automaton::Output& packet);
  // When it has opened: what was agreed, and what either end refused, a line each.
  std::vector<std::string> account();
  // Completes "the link did not open: ". Empty unless it has stopped.
  std::string why_stopped() const;

  uint16_t number;
  ppp::Automaton automaton;
  bool is_rejected = false;  // by a Protocol-Reject

 private:
  std::vector<std::string> refused(Direction direction) const;

  Policy* policy_;
  std::vector<std::string> declined_;
};

}  // namespace lowlink::live
