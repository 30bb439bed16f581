#pragma once

// The phases of RFC 1661 section 3 for one end of a live link:
//
//     LCP -> authentication -> IPCP, IPV6CP and CCP side by side -> an echo -> up
//
// Frame Relay has DCPCP alone, and a link that negotiates nothing is up at once. A protocol that
// the scenario does not need waits for the device to start it. Like its automata, the negotiator
// has no clock and does no I/O.

#include <set>
#include <utility>

#include "core/ppp/protocol.h"
#include "generator/faults/table.h"
#include "generator/live/negotiate/authentication.h"
#include "generator/live/negotiate/ccp_policy.h"
#include "generator/live/negotiate/control_protocol.h"
#include "generator/live/negotiate/ip_policies.h"
#include "generator/live/negotiate/lcp_policy.h"
#include "generator/live/negotiate/patience.h"

namespace lowlink::live {

class Negotiator {
 public:
  class Owner {
   public:
    virtual ~Owner() = default;

    // CCP's number stands for DCPCP too, and for CCP of one link.
    virtual void send(uint16_t protocol, ppp::Code code, uint8_t identifier, ByteView data) = 0;
    // The stacks in force from now on. They may be the same as before.
    virtual void adopt(const PerDirection<scenario::Stack>& stacks) = 0;
    // Sends the faults of that moment, the first time. Returns whether they are over.
    virtual bool has_played(faults::Moment moment) = 0;
    virtual void tell(const std::string& line) = 0;
  };

  // Both must outlive the negotiator.
  Negotiator(const Wishes& wishes, Owner& owner);
  Negotiator(const Negotiator&) = delete;
  Negotiator& operator=(const Negotiator&) = delete;

  // Call it often while the line is ready. Times are in nanoseconds.
  void advance(int64_t now);
  // Takes a packet of LCP, authentication or an NCP. Returns false for any other.
  bool receive(uint16_t protocol, ByteView information, int64_t now);
  // For a packet that nothing here can use: RFC 1661 section 5.7.
  void reject_protocol(uint16_t protocol, ByteView information);
  void close(int64_t now);
  // Closes, and then waits for the device to start anew.
  void listen_again(int64_t now);
  // The line is gone, so nothing is sent. The next advance() starts anew.
  void hang_up(int64_t now);

  bool is_up() const { return is_up_; }
  // Whether the line may be dropped. Section 3.7 has a Restart time pass after a Terminate-Ack.
  bool is_at_rest() const;
  // Why the link has ended or cannot open, once.
  std::optional<std::string> take_ending() { return std::exchange(ending_, std::nullopt); }
  // Why a link that is not up has run out of time.
  std::string why_late() const;

  // Whether packets of a network protocol may pass, up or not.
  bool carries(uint16_t protocol) const;
  // Deflate's history may start at this end's Configure-Ack, so no packet should follow that until
  // CCP opens.
  bool is_starting_compression() const;
  bool is_compression_open() const { return !negotiates() || (ccp_ && ccp_->is_open()); }
  // From this end to the device, for IPv4 or IPv6. Nothing if they are not known.
  std::optional<traffic::Addresses> addresses(uint16_t protocol) const;
  // Whether the device has agreed to them.
  bool negotiates_addresses() const { return negotiates() && is_ppp_; }
  // Where they are not those that the user gave, or rest on a guess.
  std::vector<std::string> address_warnings() const;
  PerDirection<scenario::Stack> stacks() const;

 private:
  using Outputs = ppp::Automaton::Outputs;

  bool negotiates() const { return wishes_.scenario.link.negotiate; }
  void carry_out(ControlProtocol& protocol, const Outputs& outputs);
  void send_all(const Authentication::Packets& packets);
  void release_held(int64_t now);
  void note_maintenance(ByteView information, int64_t now);
  void take_protocol_reject(uint16_t protocol, int64_t now);
  std::string with_hint(const std::string& why) const;
  void note_down(const ControlProtocol& protocol);

  void proceed(int64_t now);
  bool is_authenticated(int64_t now);
  bool start_authentication(int64_t now);
  void start(std::optional<ControlProtocol>& slot, uint16_t number, Policy& policy, bool is_active,
             int64_t now);
  bool is_network_ready(int64_t now);
  bool is_compression_settled(int64_t now);
  bool has_device_caught_up(int64_t now);
  void give_up(std::string why, int64_t now);
  ControlProtocol* find(uint16_t protocol);
  // The one whose end is the link's: LCP, or DCPCP.
  ControlProtocol* base() { return is_ppp_ ? &lcp_ : find(ppp::protocol::ccp); }

  const Wishes& wishes_;
  Owner& owner_;
  const bool is_ppp_;
  const bool wants_compression_;
  LcpPolicy lcp_policy_{wishes_};
  IpcpPolicy ipcp_policy_{wishes_};
  Ipv6cpPolicy ipv6cp_policy_{wishes_};
  CcpPolicy ccp_policy_{wishes_};

  ControlProtocol lcp_;
  // These last for as long as LCP is open.
  std::optional<Authentication> authentication_;
  std::optional<ControlProtocol> ipcp_;
  std::optional<ControlProtocol> ipv6cp_;
  std::optional<ControlProtocol> ccp_;
  std::set<uint16_t> rejected_;  // by the device
  Patience patience_{wishes_};

  bool is_up_ = false;
  bool is_closing_ = false;
  bool listens_again_ = false;
  std::optional<std::string> ending_;
  bool gives_way_ = false;  // the end with the lower magic number
  uint8_t identifier_ = 0;  // of LCP's Protocol-Reject and Echo-Request
};

}  // namespace lowlink::live
