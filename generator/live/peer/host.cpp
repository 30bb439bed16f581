#include "generator/live/peer/host.h"

#include "core/check/fcs.h"
#include "core/ppp/protocol.h"

namespace lowlink::live {
namespace {

// A device can ping faster than the line can answer, and need not answer at all.
constexpr size_t most_replies = 256;
constexpr size_t most_pings = 65536;

bool is_group(ByteView address) {
  return address.size() == 4 ? address[0] >= 224 : address[0] == 0xFF;
}

}  // namespace

void Host::note_sent(ByteView packet) {
  const auto echo = traffic::read_echo(packet);
  if (!echo || echo->is_reply) return;
  ++totals_.pings_sent;
  if (pings_.size() == most_pings) pings_.erase(pings_.begin());
  pings_.emplace(echo->identifier_and_sequence, Ping{echo->data.size(), fcs32(echo->data)});
}

bool Host::receive(ByteView packet, const std::optional<Bytes>& own, size_t longest) {
  const auto echo = traffic::read_echo(packet);
  if (!echo) return false;
  if (echo->is_reply) return take_answer(*echo);

  const Bytes& destination = echo->addresses.destination;
  const bool is_ours = own ? destination == *own || is_group(destination) : !is_group(destination);
  if (!is_ours || !echo->is_whole || replies_.size() == most_replies) return false;
  replies_.push_back({traffic::echo_reply(*echo, own.value_or(destination), longest),
                      echo->addresses.is_ipv6() ? ppp::protocol::ipv6 : ppp::protocol::ipv4, true});
  return false;
}

bool Host::take_answer(const traffic::Echo& reply) {
  const auto [first, last] = pings_.equal_range(reply.identifier_and_sequence);
  if (first == last) return false;
  // A fault's packet is sent again without the fault, under the same number.
  const auto same = std::find_if(first, last, [&reply](const auto& entry) {
    // A reply may be cut to fit the link, or be fragmented: RFC 1122 section 3.2.2.6.
    return reply.data.size() < entry.second.size || fcs32(reply.data) == entry.second.check;
  });
  ++totals_.pings_answered;
  totals_.pings_altered += same == last ? 1 : 0;
  pings_.erase(same == last ? first : same);
  return true;
}

traffic::Datagram Host::take_reply() {
  traffic::Datagram reply = std::move(replies_.front());
  replies_.pop_front();
  ++totals_.pings_served;
  return reply;
}

}  // namespace lowlink::live
