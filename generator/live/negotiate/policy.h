#pragma once

#include <bitset>

#include "generator/live/negotiate/wishes.h"

namespace lowlink::live {

// What the policies of all protocols share. A device gets its way in the end: a mere preference is
// put to it in a Configure-Nak, twice in case one is lost, and then dropped.
class Policy : public ppp::OptionPolicy {
 public:
  // `wishes` must outlive the policy.
  explicit Policy(const Wishes& wishes) : wishes_(wishes) {}

  // The options that the scenario needs in that direction.
  virtual Bytes wished(Direction direction) const = 0;

  void reset() final;
  Bytes request() const final;
  ppp::Review review(const std::vector<ppp::Option>& options, unsigned naks) final;
  void take_reject(const std::vector<ppp::Option>& options) override;

 protected:
  using Options = std::vector<ppp::Option>;

  virtual void start_over() = 0;
  // Those that the device has rejected are left out afterwards.
  virtual Bytes asking() const = 0;
  virtual ppp::Verdict judge(const ppp::Option& option, const Options& request) = 0;
  // The options to prompt the device for, where its request lacks their types.
  virtual Bytes to_prompt() const { return wished(Direction::sent); }

  bool is_rejected(uint8_t type) const { return rejected_[type]; }
  // During a review: the Naks so far, and whether there may be one for a preference.
  unsigned naks() const { return naks_; }
  bool may_prefer() const { return naks_ < 2; }

  const Wishes& wishes_;

 private:
  std::bitset<256> rejected_;
  unsigned naks_ = 0;
};

Bytes option_of(uint8_t type, ByteView value);
// Null if there is none of that type.
const ppp::Option* find_option(const std::vector<ppp::Option>& options, uint8_t type);

}  // namespace lowlink::live
