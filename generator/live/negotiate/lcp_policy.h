#pragma once

// LCP's options: RFC 1661 section 6, RFC 1662 section 7.1, RFC 1990 section 5.1, RFC 2686 section
// 6, RFC 2687 section 8 and PPP/COBS section 2.

#include "generator/live/negotiate/policy.h"

namespace lowlink::live {

class LcpPolicy : public Policy {
 public:
  explicit LcpPolicy(const Wishes& wishes);

  Bytes wished(Direction direction) const override;
  void follow(const Options& options) override;
  void take_nak(const Options& options) override;
  void take_reject(const Options& options) override;
  uint32_t magic_number() const override;

  // RFC 1661 section 6.4: its own magic number has come back again and again.
  bool is_looped_back() const { return own_magic_seen_ >= loops_to_believe; }
  // The device has asked for authentication, and there is no password.
  bool lacks_password() const { return lacks_password_; }

 private:
  static constexpr unsigned loops_to_believe = 3;

  void start_over() override;
  Bytes asking() const override;
  ppp::Verdict judge(const ppp::Option& option, const Options& request) override;

  ppp::Verdict judge_size(uint8_t type, uint16_t offered, std::optional<uint16_t> preferred) const;
  ppp::Verdict judge_authentication(ByteView method);
  ppp::Verdict judge_magic_number(uint32_t offered);
  ppp::Verdict judge_fragments(uint8_t type, const ppp::LcpOptions& request) const;
  void adopt_layers(const ppp::LcpOptions& options);
  uint32_t new_magic_number() const;
  bool can_use_cobs() const;

  ppp::LcpOptions to_send_;  // as the scenario has them
  bool forbids_pfc_;
  bool forbids_acfc_;

  ppp::LcpOptions asking_;
  bool has_followed_ = false;
  bool lacks_password_ = false;
  unsigned own_magic_seen_ = 0;  // in requests in a row
};

// Passes over what is malformed.
ppp::LcpOptions lcp_options_of(const std::vector<ppp::Option>& options);

}  // namespace lowlink::live
