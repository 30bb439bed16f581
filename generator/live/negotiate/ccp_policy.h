#pragma once

// The options of CCP (RFC 1962 section 4) and of DCPCP (FRF.9 section 4.3).

#include "core/ccp/ccp_options.h"
#include "generator/live/negotiate/policy.h"

namespace lowlink::live {

class CcpPolicy : public Policy {
 public:
  using Policy::Policy;

  Bytes wished(Direction direction) const override;
  void follow(const Options& options) override;
  void take_nak(const Options& options) override;
  bool numbers_requests() const override { return asking_ != compression::write_mode1_option(); }

  // That of the first option which this end can send and receive, if any.
  compression::Method method_in(const Options& options) const;

 private:
  void start_over() override;
  Bytes asking() const override { return asking_; }
  ppp::Verdict judge(const ppp::Option& option, const Options& request) override;
  Bytes to_prompt() const override;

  bool is_known(const ppp::Option& option) const;
  bool may_send(const ppp::Option& option) const;
  void ask_for_first_known(const Options& options);
  bool is_mode1(const ppp::Option& option) const;

  Bytes asking_;  // one option, or none
  bool has_followed_ = false;
  bool has_offer_ = false;  // in the request under review
};

}  // namespace lowlink::live
