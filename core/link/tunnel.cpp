#include "core/link/tunnel.h"

#include "core/ppp/protocol.h"

namespace lowlink {

Tunnel::Session& Tunnel::session_for(uint32_t number, uint16_t protocol, ByteView information,
                                     const Arrival& arrival) {
  const Direction direction = arrival.direction.value_or(Direction::sent);
  const Direction back = opposite(direction);
  Half& half = halves_[direction][number];
  if (!half.session) {
    half.session = std::make_shared<Session>(Session{PppLink(*preferences_, *bundles_), number});
    unpaired_[direction].insert(number);
  }
  if (half.paired) return *half.session;

  const auto lcp =
      protocol == ppp::protocol::lcp ? ppp::read_control_packet(information) : std::nullopt;
  std::optional<uint32_t> partner;
  if (lcp && lcp->code == ppp::Code::configure_request) {
    half.request = to_bytes(information);
    half.requested = arrival;
  } else if (lcp && lcp->code == ppp::Code::configure_ack) {
    partner = find_requester(back, number, *lcp);
  } else if (unpaired_[back].contains(number) && !lcp) {
    partner = number;
  } else if (halves_.sent.size() == 1 && halves_.received.size() == 1) {
    partner = halves_[back].begin()->first;  // a late capture of one session
  }
  if (partner) {
    Half& other = halves_[back][*partner];
    half.session = other.session;
    half.paired = other.paired = true;
    unpaired_[direction].erase(number);
    unpaired_[back].erase(*partner);
    if (!half.request.empty()) {
      half.session->link.receive_information(ppp::protocol::lcp, half.request, half.requested);
    }
  }
  return *half.session;
}

// Among equal requests, the one with the same number, or else the oldest.
std::optional<uint32_t> Tunnel::find_requester(Direction direction, uint32_t number,
                                               const ppp::ControlPacket& ack) const {
  std::optional<uint32_t> best;
  RecordNumber oldest = 0;
  for (const uint32_t candidate : unpaired_[direction]) {
    const Half& half = halves_[direction].at(candidate);
    const auto request = ppp::read_control_packet(half.request);
    if (!request || request->identifier != ack.identifier ||
        !std::ranges::equal(request->data, ack.data)) {
      continue;
    }
    if (candidate == number) return candidate;
    if (!best || half.requested.record < oldest) {
      best = candidate;
      oldest = half.requested.record;
    }
  }
  return best;
}

}  // namespace lowlink
