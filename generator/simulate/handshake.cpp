#include "generator/simulate/handshake.h"

#include "generator/simulate/mux_session.h"

namespace lowlink::simulate {

using faults::Moment;

Time Handshake::open() {
  if (local_.setting.has_cmux() && (link_.chat || link_.negotiate)) {
    now_ = open_multiplexer(local_, now_);
  }
  if (link_.chat) {
    chat(local_, "ATD*99#\r");
    chat(local_.peer(), "\r\nCONNECT\r\n");
  }
  if (!link_.negotiate) return now_;
  if (local_.setting.is_ppp()) {
    inject(Moment::start);
    inject(Moment::before_lcp);
    negotiate(ppp::protocol::lcp);
    if (link_.renegotiate) negotiate(ppp::protocol::lcp);
    inject(Moment::lcp_open);
    negotiate(ppp::protocol::ipcp);
    if (local_.setting.scenario.may_carry_ipv6()) negotiate(ppp::protocol::ipv6cp);
  }
  if (local_.setting.negotiates_compression() || local_.peer().setting.negotiates_compression()) {
    inject(Moment::before_ccp);
    if (link_.offer_vendor) {
      ends_.sent.request(ppp::protocol::ccp, ++identifier_, std::max(now_, link_.peer_start), true);
      now_ = deliver_all();
    }
    negotiate(ppp::protocol::ccp);
    inject(Moment::ccp_open);
  }
  return now_;
}

void Handshake::close(Time now) {
  now_ = now;
  if (link_.terminate) {
    ends_.sent.terminate(++identifier_, now_);
    now_ = deliver_all();
  }
  if (link_.chat) chat(local_.peer(), "\r\nNO CARRIER\r\n");
  if (link_.terminate && local_.setting.has_cmux()) close_multiplexer(local_, now_);
}

void Handshake::chat(Endpoint& end, std::string_view text) {
  now_ = end.send_unframed(Bytes(text.begin(), text.end()), now_);
}

void Handshake::negotiate(uint16_t protocol) {
  // FRF.9's Mode-1 does not number its packets.
  const uint8_t identifier = local_.setting.uses_mode1() ? 0 : ++identifier_;
  ends_.sent.request(protocol, identifier, now_);
  // A request that comes before the peer has started is lost.
  while (in_flight_.front().arrival < link_.peer_start) {
    in_flight_.clear();
    ends_.sent.request(protocol, identifier, now_ += transmit::restart_timer);
  }
  now_ = deliver_all();
}

// Until neither end has more to send. Returns when the last packet arrives.
Time Handshake::deliver_all() {
  Time last{};
  for (; !in_flight_.empty(); in_flight_.pop_front()) {
    const Negotiator::Packet& packet = in_flight_.front();
    last = std::max(last, packet.arrival);
    ends_[opposite(packet.direction)].receive(packet);
  }
  return last;
}

void Handshake::inject(Moment moment) {
  for (Endpoint* end : {&local_, &local_.peer()}) {
    for (faults::Injection& injection : end->placer.at(moment)) {
      faults::SessionDraft draft;
      if (!injection.act_on(draft)) continue;
      now_ = end->play(draft, injection, now_);
      if (draft.restarts_lcp) negotiate(ppp::protocol::lcp);
    }
  }
}

}  // namespace lowlink::simulate
