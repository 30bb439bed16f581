#include "generator/live/peer/flow_player.h"

#include "core/link/story/words.h"
#include "generator/io/error.h"

namespace lowlink::live {

Time FlowPlayer::longest_packet_time() const {
  const scenario::Link& link = setting_.link;
  return Time(2 * longest_packet_ * link.bits_per_octet * std::nano::den / link.rate);
}

bool FlowPlayer::admit(traffic::FlowQueues::Taken& taken) {
  traffic::Datagram& datagram = taken.datagram;
  const scenario::Flow& flow = setting_.scenario.flows[taken.flow];
  if (!parts_.negotiator.carries(datagram.protocol)) {
    // A capture may hold both versions of IP.
    if (flow.type != scenario::Flow::Type::capture) {
      fail("flow {} cannot be sent: the device does not take {}", flow.name,
           story::protocol_name(datagram.protocol));
    }
    ++parts_.totals.packets_left_out;
    return false;
  }
  if (const size_t most = setting_.max_information(flow.fragment); datagram.octets.size() > most) {
    fail("flow {}, packet {}: it has {} octets with its headers, and the device takes at most {}",
         flow.name, taken.number, datagram.octets.size(), most);
  }
  const auto addresses = parts_.negotiator.addresses(datagram.protocol);
  if (addresses && flow.type != scenario::Flow::Type::raw)
    traffic::readdress(datagram.octets, *addresses);
  return true;
}

bool FlowPlayer::would_reach(const faults::Fault& fault,
                             const transmit::PacketDraft& /*draft*/) const {
  return !obstacle(fault, setting_.scenario, Direction::sent);
}

faults::ReceiverState FlowPlayer::receiver_state() const {
  faults::ReceiverState state = device_;
  state.may_hold_frame |= transmitter_.holds_preempted_frame();
  state.addresses = parts_.negotiator.addresses(ppp::protocol::ipv4);
  return state;
}

Time FlowPlayer::play(const faults::SessionDraft& session, const faults::Injection& /*injection*/,
                      Time now) {
  return parts_.outbox.play(session, now);
}

void FlowPlayer::submitted(const transmit::Packet& packet, const faults::Injection* /*changed*/) {
  ++parts_.totals.packets_sent;
  parts_.host.note_sent(packet.information());
  longest_packet_ = std::max(longest_packet_, packet.plaintext.size());
}

FlowPlayer::Carried FlowPlayer::carry(transmit::Frame& frame, const faults::Injection* acted) {
  if (frame.fault != nullptr) device_.undamaged = false;
  if (acted != nullptr && acted->impact.leaves_frame) device_.may_hold_frame = true;
  parts_.outbox.add({.start = frame.start, .line = std::move(frame.line), .lost = frame.lost});
  return {frame.end, true};
}

std::vector<std::string> fit_flows(scenario::Scenario& agreed, const scenario::Scenario& wished) {
  const scenario::Setting setting(agreed, Direction::sent);
  std::vector<std::string> warnings;
  for (size_t i = 0; i < agreed.flows.size(); ++i) {
    scenario::Flow& flow = agreed.flows[i];
    flow.fragment = wished.flows[i].fragment;
    if (flow.direction != Direction::sent || !setting.bad_class(flow)) continue;
    flow.fragment = false;
    warnings.push_back(
        fmt::format("the fragments that were agreed have no class {}, so flow {} goes outside them",
                    flow.class_number, flow.name));
  }
  return warnings;
}

}  // namespace lowlink::live
