#include "generator/live/negotiate/policy.h"

namespace lowlink::live {

void Policy::reset() {
  rejected_.reset();
  start_over();
}

Bytes Policy::request() const {
  const Bytes all = asking();
  Bytes kept;
  for (const ppp::Option& option : ppp::options_in(all)) {
    if (!rejected_[option.type]) ppp::append_option(kept, option.type, option.value);
  }
  return kept;
}

ppp::Review Policy::review(const Options& options, unsigned naks) {
  naks_ = naks;
  ppp::Review review;
  for (const ppp::Option& option : options) review.verdicts.push_back(judge(option, options));
  if (!may_prefer()) return review;

  // RFC 1661 section 5.3. A device that has rejected an option will hardly ask for it.
  const Bytes wanted = to_prompt();
  for (const ppp::Option& option : ppp::options_in(wanted)) {
    if (find_option(options, option.type) == nullptr && !rejected_[option.type]) {
      ppp::append_option(review.prompts, option.type, option.value);
    }
  }
  return review;
}

void Policy::take_reject(const Options& options) {
  for (const ppp::Option& option : options) rejected_.set(option.type);
}

Bytes option_of(uint8_t type, ByteView value) {
  Bytes option;
  ppp::append_option(option, type, value);
  return option;
}

const ppp::Option* find_option(const std::vector<ppp::Option>& options, uint8_t type) {
  const auto found = std::ranges::find(options, type, &ppp::Option::type);
  return found == options.end() ? nullptr : &*found;
}

}  // namespace lowlink::live
