// FRF.9 under NLPID B0, on Frame Relay and on LLC. What we refuse goes on to Wellfleet's dissector.

#include <utility>

#include "plugin/hooks/hooks.h"
#include "plugin/show/hand_over.h"
#include "plugin/show/layers.h"
#include "plugin/state/visit.h"
#include "plugin/statistics.h"

namespace lowlink::plugin {
namespace {

dissector_handle_t stock_nlpid;

void note_losses(const Link& line, Link& circuit, std::optional<Direction> direction) {
  const Direction side = direction.value_or(Direction::sent);
  if (std::exchange(circuit.damaged_frames[side], line.damaged_frames[side]) !=
      line.damaged_frames[side])
    circuit.frame_relay->note_loss(direction, {.on_line = true});
  if (std::exchange(circuit.unread_frames[side], line.unread_frames[side]) !=
      line.unread_frames[side])
    circuit.frame_relay->note_loss(direction, {});
}

std::optional<Decoded> decode_dcp_pdu(Session& session, ByteView octets, Arrival& arrival,
                                      tvbuff_t* /*tvb*/, packet_info* pinfo, const void* /*data*/) {
  if (octets.empty()) return std::nullopt;
  const Visit& visit = visit_of(pinfo);
  Carrier carrier = circuit_carrier(pinfo);
  carrier.key.line = visit.line;
  arrival.direction = carrier.direction;
  Link& link = session.link(carrier.key);
  const ByteView pdu = octets.subspan(1);
  if (visit.in_frf9 || visit.expansions >= max_expansions) {
    return Decoded{.link_name = link.name.c_str(), .result = nested_too_deep(pdu.size())};
  }

  if (!link.frame_relay)
    link.frame_relay = std::make_unique<FrameRelayCircuit>(session.preferences());
  if (visit.line != nullptr) note_losses(*visit.line, link, arrival.direction);
  Information information = link.frame_relay->receive(pdu, arrival);
  if (information.empty()) return std::nullopt;
  return Decoded{.link_name = link.name.c_str(), .result = std::move(information)};
}

int dissect_nlpid(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const bool enabled = proto::lowlink.enabled() && proto::dcp.enabled();
  const Decoded* decoded = enabled ? decode_once(decode_dcp_pdu, tvb, pinfo, tree) : nullptr;
  const auto* information =
      decoded != nullptr ? std::get_if<Information>(&decoded->result) : nullptr;
  if (information == nullptr) return delegate(stock_nlpid, tvb, pinfo, tree, data);

  count_in_statistics(pinfo, *decoded);
  const Canvas canvas{tvb, pinfo, tree};
  in_layer(canvas, proto::dcp, [&] {
    if (information->control) return show_dcpcp(canvas, *information->control);
    Visit& visit = visit_of(pinfo);
    const bool was_inside = std::exchange(visit.in_frf9, true);
    show_compressed(canvas, *information->compressed, true);
    visit.in_frf9 = was_inside;
  });
  return accepted(tvb);
}

}  // namespace

void hand_off_frame_relay() {
  stock_nlpid = wrap("osinl.incl", dcp::nlpid, dissect_nlpid);
}

}  // namespace lowlink::plugin
