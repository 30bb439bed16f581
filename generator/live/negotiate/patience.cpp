#include "generator/live/negotiate/patience.h"

#include <utility>

#include "core/ppp/protocol.h"

namespace lowlink::live {

bool Patience::holds_back(uint16_t protocol, ByteView information, bool is_ccp_under_way,
                          int64_t now) {
  const auto packet = ppp::read_control_packet(information);
  if (!packet || (protocol != ppp::protocol::ipcp && protocol != ppp::protocol::ipv6cp))
    return false;

  // Linux sends as soon as an NCP opens. If CCP is half open then, it drops the packet but counts
  // it, and the link starts with a reset. So the NCPs wait a little for CCP.
  if (packet->code == ppp::Code::configure_request && is_ccp_under_way) {
    if (!requests_held_until_) requests_held_until_ = now + wait_;
    if (now >= requests_held_until_) return false;
    requests_[protocol] = to_bytes(information);
    return true;
  }

  // A modem that is still waiting for its address sends the same Nak at once, again and again.
  // Answered at once too, that would use up the requests in a moment.
  if (packet->code != ppp::Code::configure_nak || protocol != ppp::protocol::ipcp) return false;
  const Bytes options = to_bytes(packet->data);
  if (std::exchange(last_nak_options_, options) != options) return false;
  nak_ = to_bytes(information);
  nak_held_until_ = now + wait_;
  return true;
}

std::vector<std::pair<uint16_t, Bytes>> Patience::release(bool is_ccp_under_way, int64_t now) {
  std::vector<std::pair<uint16_t, Bytes>> packets;
  if (!is_ccp_under_way || now >= requests_held_until_) {
    packets.assign(requests_.begin(), requests_.end());
    requests_.clear();
  }
  if (!nak_.empty() && now >= nak_held_until_) {
    packets.emplace_back(ppp::protocol::ipcp, std::exchange(nak_, {}));
  }
  return packets;
}

// pppd and lwIP drop a packet that comes right behind the last Configure-Ack, while they still
// raise their interface. A pause is too short for a busy device, and on Linux an echo can overtake
// that Ack, so there is first a pause and then an echo.
bool Patience::is_echo_due(int64_t now) {
  if (!echo_due_) echo_due_ = now + wait_ / 5;
  if (now < echo_due_ || echo_awaited_until_) return false;
  echo_awaited_until_ = now + wait_;
  return true;
}

void Patience::note_echo_reply(int64_t now) {
  if (echo_awaited_until_) echo_awaited_until_ = now;
}

}  // namespace lowlink::live
