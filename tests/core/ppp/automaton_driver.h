#pragma once

#include "core/ppp/automaton.h"
#include "tests/support/octets.h"

namespace lowlink::test {

// Each option is a number of one octet. It accepts option 1 up to `most`, and no other option.
class NumberPolicy : public ppp::OptionPolicy {
 public:
  void reset() override { number = first_number; }
  Bytes request() const override { return number ? Bytes{1, 3, *number} : Bytes{}; }
  ppp::Review review(const std::vector<ppp::Option>& options, unsigned /*naks*/) override {
    ppp::Review review{.prompts = prompts};
    for (const ppp::Option& option : options) {
      ppp::Verdict& verdict = review.verdicts.emplace_back();
      if (option.type != 1 || option.value.size() != 1) {
        verdict = ppp::Verdict::reject();
      } else if (option.value[0] > most) {
        verdict = ppp::Verdict::nak({1, 3, most});
      }
    }
    return review;
  }
  void take_nak(const std::vector<ppp::Option>& options) override {
    if (!is_stubborn && !options.empty() && !options[0].value.empty()) number = options[0].value[0];
  }
  void take_reject(const std::vector<ppp::Option>& /*options*/) override {
    if (!is_stubborn) number.reset();
  }
  uint32_t magic_number() const override { return 0x11223344; }

  uint8_t first_number = 5;
  uint8_t most = 9;
  bool is_stubborn = false;
  Bytes prompts;
  std::optional<uint8_t> number;
};

// An automaton of LCP, with a clock and a memory of its last request.
struct DrivenAutomaton {
  using Outputs = ppp::Automaton::Outputs;

  explicit DrivenAutomaton(ppp::OptionPolicy& policy, const ppp::Limits& limits = {})
      : automaton(true, policy, limits) {}

  Outputs note(Outputs outputs) {
    for (const ppp::Automaton::Output& output : outputs) {
      if (output.code == ppp::Code::configure_request) request = output;
    }
    return outputs;
  }
  Outputs start() {
    automaton.open(now);
    return note(automaton.up(now));
  }
  Outputs receive(ppp::Code code, uint8_t identifier, const Bytes& data = {}) {
    return note(automaton.receive(ppp::make_control_packet(code, identifier, data), now));
  }
  Outputs good_request() { return receive(ppp::Code::configure_request, 77, hex("010301")); }
  Outputs ack() { return receive(ppp::Code::configure_ack, request.identifier, request.data); }
  Outputs nak() { return receive(ppp::Code::configure_nak, request.identifier, hex("010302")); }
  Outputs time_out() {
    now = automaton.deadline().value_or(now + 1000 * nanoseconds_per_second);
    return note(automaton.advance(now));
  }

  ppp::Automaton automaton;
  ppp::Automaton::Output request;
  int64_t now = 0;
};

}  // namespace lowlink::test
