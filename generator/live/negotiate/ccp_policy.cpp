#include "generator/live/negotiate/ccp_policy.h"

#include <utility>

namespace lowlink::live {

using compression::Method;

Bytes CcpPolicy::wished(Direction direction) const {
  return wishes_.setting(direction).compression_option();
}

void CcpPolicy::start_over() {
  asking_ = wished(Direction::received);
  has_followed_ = false;
}

Method CcpPolicy::method_in(const Options& options) const {
  const dcp::Dialect dialect = wishes_.setting(Direction::sent).dcp_format().dialect;
  for (const ppp::Option& option : options) {
    Findings findings;
    const Method method = compression::read_method({option}, dialect, findings);
    const bool is_sound = std::ranges::all_of(findings, [](const Finding& finding) {
      return info_of(finding.id).severity == Severity::note;
    });
    if (is_sound && !std::holds_alternative<compression::ForeignMethod>(method)) return method;
  }
  return {};
}

bool CcpPolicy::is_known(const ppp::Option& option) const {
  return !std::holds_alternative<compression::NoCompression>(method_in({option}));
}

bool CcpPolicy::is_mode1(const ppp::Option& option) const {
  return option.type == compression::ccp_option::mode1 && is_known(option);
}

// The scenario's method, with any parameters. FRF.9 section 4.3.2.1 has every end accept Mode-1.
bool CcpPolicy::may_send(const ppp::Option& option) const {
  if (!is_known(option)) return false;
  if (wishes_.adapts || is_mode1(option)) return true;
  const Bytes own = wished(Direction::sent);
  return method_in({option}).index() == method_in(ppp::options_in(own)).index();
}

void CcpPolicy::ask_for_first_known(const Options& options) {
  const auto known = std::ranges::find_if(options, [this](const ppp::Option& option) {
    return is_known(option) && !is_rejected(option.type);
  });
  asking_ = known == options.end() ? Bytes{} : option_of(known->type, known->value);
}

void CcpPolicy::follow(const Options& options) {
  has_offer_ = !options.empty();
  const bool is_first = !std::exchange(has_followed_, true);
  // FRF.9 section 4.3.2.1, rules 3 and 4. The second applies once, or two ends would swap for ever.
  if (options.size() == 1 && is_mode1(options[0])) {
    asking_ = compression::write_mode1_option();
  } else if (is_first && !numbers_requests()) {
    asking_ = compression::write_option(dcp::Parameters{});
  } else if (is_first && wishes_.adapts) {
    ask_for_first_known(options);
  }
}

void CcpPolicy::take_nak(const Options& options) {
  ask_for_first_known(options);
}

// RFC 1962 section 4: only one method is used, so the others are rejected.
ppp::Verdict CcpPolicy::judge(const ppp::Option& option, const Options& request) {
  const auto chosen =
      std::ranges::find_if(request, [this](const ppp::Option& each) { return may_send(each); });
  if (chosen == request.end() || &*chosen != &option) return ppp::Verdict::reject();

  const Bytes offered = option_of(option.type, option.value);
  if (is_mode1(option)) {
    const Bytes mode1 = compression::write_mode1_option();
    return offered == mode1 ? ppp::Verdict{} : ppp::Verdict::nak(mode1);
  }
  // A scenario has no key for Deflate's window.
  const Bytes preferred = wished(Direction::sent);
  const bool differs = !preferred.empty() && preferred[0] == option.type && preferred != offered &&
                       !std::holds_alternative<deflate::Format>(method_in({option}));
  return differs && may_prefer() ? ppp::Verdict::nak(preferred) : ppp::Verdict{};
}

Bytes CcpPolicy::to_prompt() const {
  return has_offer_ ? Bytes{} : wished(Direction::sent);
}

}  // namespace lowlink::live
