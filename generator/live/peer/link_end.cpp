#include "generator/live/peer/link_end.h"

#include <fmt/core.h>

namespace lowlink::live {
namespace {

scenario::Scenario with_stacks(scenario::Scenario scenario,
                               const PerDirection<scenario::Stack>& stacks) {
  scenario.stacks = stacks;
  return scenario;
}

scenario::Setting sent_direction(const scenario::Scenario& scenario, bool is_far_end) {
  scenario::Setting setting(scenario, Direction::sent);
  setting.initiates = !is_far_end;
  return setting;
}

}  // namespace

LinkEnd::LinkEnd(const Wishes& wishes)
    : wishes_(wishes),
      agreed_(with_stacks(wishes.scenario, negotiator_.stacks())),
      sending_(sent_direction(agreed_, wishes.is_far_end)),
      injected_(agreed_.faults.size()),
      wished_(sent_direction(wishes.scenario, wishes.is_far_end)) {}

void LinkEnd::receive(ByteView octets, const std::function<void()>& after_frame) {
  line_.receive(octets, [&](Frame&& frame) {
    take_frame(frame);
    after_frame();
  });
}

void LinkEnd::take_frame(const Frame& frame) {
  const Received received = packets_.receive(frame);
  // A banner or a prompt may hold a flag, and is no fault of the link.
  has_good_frame_ = has_good_frame_ || frame.deliverable();
  if (has_good_frame_) totals.count(received.findings);
  if (negotiator_.is_compression_open()) {
    resets_.take(received, now_, Time(wishes_.short_wait()));
  }
  for (const Received::Packet& packet : received.packets) {
    take_packet(packet.protocol, packet.information);
  }
}

void LinkEnd::take_packet(uint16_t protocol, ByteView information) {
  const bool may_reset = protocol == sending_.ccp_protocol() && negotiator_.is_compression_open();
  if (may_reset && resets_.take_ccp(information)) return;
  if (negotiator_.receive(protocol, information, now_.count())) return;
  if (!traffic_.runs(protocol)) return negotiator_.reject_protocol(protocol, information);
  if (negotiator_.carries(protocol)) traffic_.receive(protocol, information, now_);
}

void LinkEnd::send(uint16_t protocol, ppp::Code code, uint8_t identifier, ByteView data) {
  if (outbox_.is_full()) return;
  // RFC 1661 sections 5.6 to 5.8: these repeat what the device sent, as far as its MRU allows.
  const size_t room = sending_.max_information(false) - ppp::control_header_size;
  if (code >= ppp::Code::code_reject) data = data.first(std::min(data.size(), room));
  outbox_.add(outbox_.transmitter.send(
      transmit::control_message(sending_, protocol, code, identifier, data), now_));
}

void LinkEnd::adopt(const PerDirection<scenario::Stack>& stacks) {
  if (stacks == agreed_.stacks) return;
  if (stacks.sent.compression != agreed_.stacks.sent.compression ||
      stacks.received.compression != agreed_.stacks.received.compression) {
    resets_.forget();
  }
  agreed_.stacks = stacks;
  sending_.follow_scenario();
  receiving_.follow_scenario();
  outbox_.transmitter.set_options(sending_);
  traffic_.abandon_unfinished();
  packets_.follow_options();
}

bool LinkEnd::has_played(faults::Moment moment) {
  const auto [until, is_first] = played_until_.try_emplace(moment, now_);
  if (!is_first) return now_ >= until->second;
  for (faults::Injection& injection : negotiation_faults_.at(moment)) {
    faults::SessionDraft session;
    if (injection.act_on(session)) until->second = outbox_.play(session, until->second);
  }
  return now_ >= until->second;
}

void LinkEnd::open_traffic() {
  std::string line = "The link is up";
  const char* separator = ":";
  for (const uint16_t protocol : {ppp::protocol::ipv4, ppp::protocol::ipv6}) {
    const auto addresses = negotiator_.addresses(protocol);
    if (!addresses || sending_.stack.framing.is_bare()) continue;
    line += fmt::format("{} lowlink is {}, the device {}", std::exchange(separator, ";"),
                        traffic::address_text(addresses->source),
                        traffic::address_text(addresses->destination));
  }
  tell(line);
  for (std::string& warning : negotiator_.address_warnings()) warn(std::move(warning));
  for (std::string& warning : fit_flows(agreed_, wishes_.scenario)) warn(std::move(warning));
  stacks_when_up_ = agreed_.stacks;
  traffic_.open(now_);
}

void LinkEnd::count_faults() {
  const scenario::Scenario when_up = with_stacks(agreed_, stacks_when_up_);
  for (size_t i = 0; i < injected_.size(); ++i) {
    const scenario::PlacedFault& placed = agreed_.faults[i];
    if (injected_[i] > 0) {
      totals.faults_sent[placed.id] += injected_[i];
    } else if (placed.direction == Direction::sent && traffic_.is_all_sent()) {
      const auto why = obstacle(*faults::find_fault(placed.id), when_up, Direction::sent);
      warn(fmt::format("fault {} was not sent: it {}", placed.id,
                       why.value_or("found no packet to act on")));
    }
  }
}

}  // namespace lowlink::live
