#pragma once

// RFC 1661 section 4.1: the state transition table of LCP, the NCPs, CCP and DCPCP.

#include <cstdint>
#include <optional>

namespace lowlink::ppp {

// Section 4.2, with the table's numbers.
enum class State : uint8_t {
  initial,
  starting,
  closed,
  stopped,
  closing,
  stopping,
  request_sent,
  ack_received,
  ack_sent,
  opened,
};

// Section 4.3, in the order of the table's rows.
enum class Event : uint8_t {
  up,
  down,
  open,
  close,
  timeout,              // TO+
  last_timeout,         // TO-
  good_request,         // RCR+
  bad_request,          // RCR-
  ack,                  // RCA
  nak_or_reject,        // RCN
  terminate_request,    // RTR
  terminate_ack,        // RTA
  unknown_code,         // RUC
  permitted_reject,     // RXJ+
  catastrophic_reject,  // RXJ-
  echo_or_discard,      // RXR
};

// Section 4.4. Those of one transition are carried out in this order.
namespace action {
inline constexpr uint16_t tld = 1 << 0;   // This-Layer-Down
inline constexpr uint16_t irc = 1 << 1;   // Initialize-Restart-Count
inline constexpr uint16_t zrc = 1 << 2;   // Zero-Restart-Count
inline constexpr uint16_t scr = 1 << 3;   // Send-Configure-Request
inline constexpr uint16_t str = 1 << 4;   // Send-Terminate-Request
inline constexpr uint16_t sca = 1 << 5;   // Send-Configure-Ack
inline constexpr uint16_t scn = 1 << 6;   // Send-Configure-Nak, or Configure-Reject
inline constexpr uint16_t sta = 1 << 7;   // Send-Terminate-Ack
inline constexpr uint16_t scj = 1 << 8;   // Send-Code-Reject
inline constexpr uint16_t ser = 1 << 9;   // Send-Echo-Reply
inline constexpr uint16_t tlu = 1 << 10;  // This-Layer-Up
inline constexpr uint16_t tls = 1 << 11;  // This-Layer-Started
inline constexpr uint16_t tlf = 1 << 12;  // This-Layer-Finished
}  // namespace action

struct Transition {
  uint16_t actions = 0;
  State next{};

  bool has(uint16_t action) const { return (actions & action) != 0; }
};

// Nothing for an event that cannot occur in that state. The passive and the restart option are not
// taken.
std::optional<Transition> transition(State state, Event event);

// Whether Configure-Requests are being exchanged.
constexpr bool is_negotiating(State state) {
  return state >= State::request_sent && state <= State::ack_sent;
}

}  // namespace lowlink::ppp
