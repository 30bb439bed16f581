#pragma once

// The options of IPCP (RFC 1332) and of IPV6CP (RFC 5072).

#include <map>

#include "generator/live/negotiate/policy.h"
#include "generator/traffic/ip.h"

namespace lowlink::live {

class IpcpPolicy : public Policy {
 public:
  using Policy::Policy;

  Bytes wished(Direction direction) const override;
  void follow(const Options& options) override;
  void take_nak(const Options& options) override;

  // From this end to the device. `of_device` is the request that this end has acknowledged.
  traffic::Addresses addresses(const Options& of_device) const;
  // For each of the two that is not the one that the user gave, or is a guess.
  std::vector<std::string> warnings(const Options& of_device) const;

  // Two ends that have both picked the same address need one to give way.
  bool gives_way = false;

 private:
  void start_over() override;
  Bytes asking() const override;
  ppp::Verdict judge(const ppp::Option& option, const Options& request) override;
  Bytes to_prompt() const override;

  ppp::Verdict judge_address(uint32_t offered) const;
  uint32_t address_for_device() const;

  uint32_t address_ = 0;  // 0 asks the device for one
  bool has_picked_address_ = false;
  bool has_followed_ = false;
  std::optional<vj::Parameters> vj_;
  std::map<uint8_t, Bytes> name_servers_;  // by option
};

class Ipv6cpPolicy : public Policy {
 public:
  using Policy::Policy;

  Bytes wished(Direction /*direction*/) const override { return {}; }
  void take_nak(const Options& options) override;

  // The link-local ones. Nothing if the device has named no interface identifier.
  std::optional<traffic::Addresses> addresses(const Options& of_device) const;

 private:
  void start_over() override;
  Bytes asking() const override;
  ppp::Verdict judge(const ppp::Option& option, const Options& request) override;

  Bytes new_identifier() const;

  Bytes identifier_;
};

// Those of a link that does not negotiate any: the user's, or else the scenario's own.
traffic::Addresses fixed_addresses(const Wishes& wishes);

}  // namespace lowlink::live
