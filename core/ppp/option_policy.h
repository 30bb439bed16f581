#pragma once

// What one end wants of a control protocol's options: RFC 1661 sections 5.1 to 5.4.

#include "core/ppp/control_packet.h"

namespace lowlink::ppp {

// What becomes of one option of the peer's Configure-Request.
struct Verdict {
  Code code = Code::configure_ack;
  Bytes instead;  // with a Nak: an acceptable option, whole

  static Verdict nak(Bytes option) { return {Code::configure_nak, std::move(option)}; }
  static Verdict reject() { return {Code::configure_reject}; }
};

struct Review {
  std::vector<Verdict> verdicts;  // one for each option, in order
  Bytes prompts;                  // options that the peer has left out, and should ask for
};

class OptionPolicy {
 public:
  virtual ~OptionPolicy() = default;

  // Forgets what the last negotiation has taught it.
  virtual void reset() = 0;
  // The options of the next Configure-Request.
  virtual Bytes request() const = 0;
  // Sees the peer's request before review() does, and may change its own in the light of it.
  virtual void follow(const std::vector<Option>& /*options*/) {}
  // `naks` counts the Configure-Naks sent since the last Configure-Ack.
  virtual Review review(const std::vector<Option>& options, unsigned naks) = 0;
  virtual void take_nak(const std::vector<Option>& options) = 0;
  virtual void take_reject(const std::vector<Option>& options) = 0;

  // For LCP's Echo-Reply: the number that was agreed, or 0.
  virtual uint32_t magic_number() const { return 0; }
  // False for FRF.9's Mode-1, whose identifier is always 0.
  virtual bool numbers_requests() const { return true; }
};

}  // namespace lowlink::ppp
