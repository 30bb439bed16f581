#include "core/ipcomp/ipcomp_receiver.h"
#include "core/line/framed_line.h"
#include "core/link/frame_relay_circuit.h"
#include "core/link/tunnel.h"
#include "core/ppp/protocol.h"
#include "tests/fuzz/targets/promises.h"
#include "tests/fuzz/targets/session.h"
#include "tests/fuzz/targets/targets.h"

namespace lowlink::fuzz {
namespace {

size_t full_size(ByteView octets, const Arrival& arrival) {
  return octets.size() + arrival.missing;
}

// Reads the headers that stock PPP would, and gives `link_for` the rest to find the link by.
template <class LinkFor>
void give_packet(ByteView frame, const Arrival& arrival, LinkFor link_for) {
  const ByteView packet = frame.subspan(starts_with(frame, {0xFF, 0x03}) ? 2 : 0);
  const std::optional<ppp::ProtocolField> field = ppp::read_protocol(packet);
  if (!field || !PppLink::follows(field->number)) return;
  const ByteView information = packet.subspan(field->size);
  PppLink& link = link_for(field->number, information);
  check(link.receive_information(field->number, information, arrival),
        full_size(information, arrival));
}

// Two links, which may come to form a bundle.
void feed_links(Session& session, bool from_line) {
  Bundles bundles(session.preferences());
  std::array links{PppLink(session.preferences(), bundles),
                   PppLink(session.preferences(), bundles)};
  line::FramedLine framed;
  while (const SessionRecord* const record = session.next()) {
    PppLink& link = links[record->has(second_link_flag) ? 1 : 0];
    Bytes octets = record->octets;
    if (record->has(reframe_flag)) append_fcs(octets, FcsWidth::fcs16);
    octets.shrink_to_fit();
    const ByteView frame = octets;
    Arrival arrival = record->arrival;
    if (record->has(loss_flag)) link.note_lost_frame(arrival, {.on_line = true});
    if (from_line) {
      arrival.missing = 0;  // a line gives whole frames only
      if (!frame.empty()) check(link.receive_frame(frame, arrival), frame.size());
      continue;
    }
    const auto result = framed.receive(link, frame, arrival).value_or(line::FramedRecord{});
    check(result, full_size(frame, arrival));
    if (result.compact || !result.findings.empty()) continue;
    give_packet(frame.first(result.fcs ? result.fcs->where.offset : frame.size()), arrival,
                [&](uint16_t, ByteView) -> PppLink& { return link; });
  }
}

void feed_tunnel(Session& session) {
  Bundles bundles(session.preferences());
  Tunnel tunnel(session.preferences(), bundles);
  while (const SessionRecord* const record = session.next()) {
    Arrival arrival = record->arrival;
    arrival.direction = arrival.direction.value_or(Direction::sent);
    const uint32_t number = record->flags & (received_flag | second_link_flag | loss_flag);
    give_packet(record->octets, arrival, [&](uint16_t protocol, ByteView information) -> PppLink& {
      return tunnel.session_for(number, protocol, information, arrival).link;
    });
  }
}

void feed_circuit(Session& session) {
  FrameRelayCircuit circuit(session.preferences());
  while (const SessionRecord* const record = session.next()) {
    if (record->has(loss_flag)) circuit.note_loss(record->arrival.direction);
    check(circuit.receive(record->octets, record->arrival),
          full_size(record->octets, record->arrival));
  }
}

void feed_ipcomp(Session& session) {
  while (const SessionRecord* const record = session.next()) {
    if (!ipcomp::is_lzs(record->octets)) continue;
    check(ipcomp::receive(record->octets, record->arrival),
          full_size(record->octets, record->arrival));
  }
}

}  // namespace

void packets(ByteView input) {
  Session session(input);
  switch (session.receiver<PacketReceiver>()) {
    case PacketReceiver::line_frames: return feed_links(session, true);
    case PacketReceiver::stock_frames: return feed_links(session, false);
    case PacketReceiver::tunnel: return feed_tunnel(session);
    case PacketReceiver::frame_relay: return feed_circuit(session);
    default: return feed_ipcomp(session);
  }
}

}  // namespace lowlink::fuzz
