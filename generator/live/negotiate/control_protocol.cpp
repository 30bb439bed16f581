#include "generator/live/negotiate/control_protocol.h"

#include <fmt/core.h>

#include <utility>

#include "core/link/story/words.h"
#include "core/ppp/protocol.h"
#include "generator/io/text/wording.h"

namespace lowlink::live {

ControlProtocol::ControlProtocol(uint16_t protocol, Policy& rules, const ppp::Limits& limits,
                                 uint8_t last_identifier)
    : number(protocol),
      automaton(protocol == ppp::protocol::lcp, rules, limits, last_identifier),
      policy_(&rules) {}

std::string ControlProtocol::name() const {
  return story::protocol_name(number);
}

std::vector<ppp::Option> ControlProtocol::acknowledged(Direction direction) const {
  const std::optional<Bytes>& options = automaton.acknowledged(direction);
  return options ? ppp::options_in(*options) : std::vector<ppp::Option>{};
}

void ControlProtocol::note_sent(const ppp::Automaton::Output& packet) {
  constexpr size_t most_declined = 16;
  if (packet.code != ppp::Code::configure_reject) return;
  for (const ppp::Option& option : ppp::options_in(packet.data)) {
    std::string words = story::describe_option(number, option);
    if (declined_.size() < most_declined && std::ranges::count(declined_, words) == 0) {
      declined_.push_back(std::move(words));
    }
  }
}

// An option that was agreed with another value is not among them.
std::vector<std::string> ControlProtocol::refused(Direction direction) const {
  const std::vector<ppp::Option> agreed = acknowledged(direction);
  const Bytes wished = policy_->wished(direction);
  std::vector<std::string> words;
  for (const ppp::Option& option : ppp::options_in(wished)) {
    if (find_option(agreed, option.type) == nullptr) {
      words.push_back(story::describe_option(number, option));
    }
  }
  return words;
}

std::vector<std::string> ControlProtocol::account() {
  const auto agreed = [this](Direction direction, const char* asker) {
    return fmt::format("Agreed in {}, as {} asked: {}", name(), asker,
                       story::describe_options(number, acknowledged(direction)));
  };
  std::vector<std::string> lines{agreed(Direction::sent, "the device"),
                                 agreed(Direction::received, "lowlink")};
  for (const Direction direction : both_directions) {
    const std::vector<std::string> words = refused(direction);
    if (words.empty()) continue;
    lines.push_back(fmt::format("Refused in {}: the device will not {} {}", name(),
                                direction == Direction::sent ? "receive" : "send",
                                listed(words, "or")));
  }
  if (!declined_.empty()) {
    lines.push_back(fmt::format("Declined in {}: the device asked for {}", name(),
                                listed(std::exchange(declined_, {}), "and")));
  }
  return lines;
}

std::string ControlProtocol::why_stopped() const {
  using enum ppp::Automaton::Ending;
  switch (is_rejected ? rejected : automaton.ending()) {
    case no_answer: return fmt::format("the device did not complete {} in time", name());
    case not_converging: return fmt::format("{} does not settle, after many requests", name());
    case rejected: return fmt::format("the device does not run {}", name());
    case terminated: return fmt::format("the device terminated {}", name());
    default: return {};
  }
}

}  // namespace lowlink::live
