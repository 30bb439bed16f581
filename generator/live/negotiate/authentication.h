#pragma once

// PAP (RFC 1334) and CHAP with MD5 (RFC 1994), as the peer and as the authenticator at once.

#include "generator/live/negotiate/wishes.h"

namespace lowlink::live {

// LCP's Authentication-Protocol option, for PAP or CHAP.
Bytes authentication_option(uint16_t protocol);
// From that option's value. Nothing for a method other than those two.
std::optional<uint16_t> authentication_protocol(ByteView value);

// RFC 1994 section 4.1.
Bytes chap_response(uint8_t identifier, std::string_view password, ByteView challenge);

// One Authentication phase. Times are in nanoseconds.
class Authentication {
 public:
  struct Packet {
    uint16_t protocol = 0;
    uint8_t code = 0;
    uint8_t identifier = 0;
    Bytes data;
  };
  using Packets = std::vector<Packet>;

  // `own` is the protocol by which this end authenticates, and `device` the one by which the device
  // does. `wishes` must outlive the phase.
  Authentication(const Wishes& wishes, std::optional<uint16_t> own, std::optional<uint16_t> device)
      : wishes_(wishes), own_{own}, device_{device} {}

  // These give what to send. The first call of advance() starts the phase.
  Packets advance(int64_t now);
  Packets receive(uint16_t protocol, ByteView information, int64_t now);

  bool uses(uint16_t protocol) const {
    return own_.protocol == protocol || device_.protocol == protocol;
  }
  bool has_succeeded() const { return own_.is_done() && device_.is_done(); }
  // Empty unless it has failed.
  const std::string& failure() const { return failure_; }

 private:
  // One end's authentication to the other.
  struct Exchange {
    std::optional<uint16_t> protocol;
    bool is_accepted = false;
    std::optional<Packet> last;  // this end's request, challenge or response
    // The identifiers of all those, each with its challenge. A slow device answers an earlier one.
    std::map<uint8_t, Bytes> sent;
    unsigned tries = 0;
    int64_t deadline = 0;

    bool is_done() const { return !protocol || is_accepted; }
  };

  // Returns whether the exchange must send again now, and counts that.
  bool is_due(Exchange& exchange, int64_t now);
  Packet pap_request();
  Packet chap_challenge();
  Packets answer_challenge(const ppp::ControlPacket& challenge, int64_t now);
  Packets check_credentials(uint16_t protocol, const ppp::ControlPacket& packet);
  void take_result(const ppp::ControlPacket& packet, bool is_success, ByteView message);
  Bytes name() const;
  std::string password() const { return wishes_.credentials.password.value_or(""); }

  const Wishes& wishes_;
  Exchange own_;
  Exchange device_;

  uint8_t identifier_ = 0;
  std::string failure_;
};

}  // namespace lowlink::live
