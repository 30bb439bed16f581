// Sections are those of RFC 1661.

#include "generator/live/negotiate/negotiator.h"

#include <fmt/core.h>

#include "core/base/byte_reader.h"
#include "core/link/story/event.h"
#include "core/link/story/words.h"
#include "generator/live/negotiate/agreement.h"

namespace lowlink::live {
namespace {

namespace protocol = ppp::protocol;
using faults::Moment;
using ppp::State;

bool is_ccp(uint16_t number) {
  return number == protocol::ccp || number == protocol::link_ccp || number == story::dcpcp;
}

bool is_open(const std::optional<ControlProtocol>& control) {
  return control && control->is_open();
}

bool is_under_way(const std::optional<ControlProtocol>& control) {
  return control && ppp::is_negotiating(control->automaton.state());
}

// A capture may hold either version of IP, and makes do with those that open.
bool has_flow_of(const scenario::Scenario& scenario, uint16_t number) {
  return std::ranges::any_of(scenario.flows, [number](const scenario::Flow& flow) {
    return flow.type != scenario::Flow::Type::capture && flow.ppp_protocol == number;
  });
}

std::optional<uint16_t> authentication_in(const std::vector<ppp::Option>& options) {
  const ppp::Option* option = find_option(options, ppp::lcp_option::authentication);
  return option != nullptr ? authentication_protocol(option->value) : std::nullopt;
}

}  // namespace

Negotiator::Negotiator(const Wishes& wishes, Owner& owner)
    : wishes_(wishes),
      owner_(owner),
      is_ppp_(wishes.setting(Direction::sent).is_ppp()),
      wants_compression_(wishes.setting(Direction::sent).negotiates_compression() ||
                         wishes.setting(Direction::received).negotiates_compression()),
      lcp_(protocol::lcp, lcp_policy_, wishes.limits) {}

ControlProtocol* Negotiator::find(uint16_t number) {
  if (number == protocol::lcp) return &lcp_;
  if (!is_ppp_ && is_ccp(number)) number = story::dcpcp;
  for (auto* control : {&ipcp_, &ipv6cp_, &ccp_}) {
    if (*control && (*control)->number == number) return &**control;
  }
  return nullptr;
}

void Negotiator::advance(int64_t now) {
  const auto run_timer = [&](ControlProtocol& control) {
    const Outputs outputs = control.automaton.advance(now);
    if (!outputs.empty()) carry_out(control, outputs);
  };
  run_timer(lcp_);
  for (auto* control : {&ipcp_, &ipv6cp_, &ccp_}) {
    if (*control) run_timer(**control);
  }
  proceed(now);
}

bool Negotiator::receive(uint16_t number, ByteView information, int64_t now) {
  if (!ppp::is_control(number)) return false;
  if (!negotiates()) return true;
  // An end that adapts runs CCP under whichever number the device starts it.
  if (wishes_.adapts && is_ccp(number) && ccp_ && ccp_->automaton.state() == State::stopped) {
    ccp_->number = number;
  }

  if (ControlProtocol* control = find(number)) {
    if (number == protocol::lcp && lcp_.is_open()) note_maintenance(information, now);
    if (!patience_.holds_back(number, information, is_under_way(ccp_), now)) {
      carry_out(*control, control->automaton.receive(information, now));
    }
  } else if (authentication_ && authentication_->uses(number)) {
    send_all(authentication_->receive(number, information, now));
  } else if (!is_ccp(number) || ccp_ || !(wants_compression_ || wishes_.adapts)) {
    reject_protocol(number, information);
  }
  proceed(now);
  return true;
}

// Sections 3.4 and 3.5: before the Network-Layer Protocol phase, such a packet is only discarded.
void Negotiator::reject_protocol(uint16_t number, ByteView information) {
  if (!ipcp_) return;
  Bytes data;
  append_big_endian(data, number, 2);
  append(data, information);
  owner_.send(protocol::lcp, ppp::Code::protocol_reject, ++identifier_, data);
}

void Negotiator::release_held(int64_t now) {
  for (const auto& [number, packet] : patience_.release(is_under_way(ccp_), now)) {
    if (ControlProtocol* control = find(number)) {
      carry_out(*control, control->automaton.receive(packet, now));
    }
  }
}

void Negotiator::note_maintenance(ByteView information, int64_t now) {
  const auto packet = ppp::read_control_packet(information);
  if (!packet || packet->data.size() < 2) return;
  if (packet->code == ppp::Code::echo_reply) patience_.note_echo_reply(now);
  if (packet->code == ppp::Code::protocol_reject) {
    take_protocol_reject(ByteReader(packet->data).u16(), now);
  }
}

// Section 5.7: nothing more of that protocol is sent, so not even a Terminate-Request.
void Negotiator::take_protocol_reject(uint16_t number, int64_t now) {
  if (number == protocol::lcp || !rejected_.insert(number).second) return;
  owner_.tell(fmt::format("Refused: the device does not run {}", story::protocol_name(number)));
  // Linux rejects the data of a method whose decompressor it lacks.
  const bool is_data = ppp::is_compressed(number) && ccp_;
  if (ControlProtocol* control = is_data ? &*ccp_ : find(number)) {
    control->is_rejected = true;
    carry_out(*control, control->automaton.down(now));
  }
  owner_.adopt(stacks());
}

void Negotiator::carry_out(ControlProtocol& control, const Outputs& outputs) {
  using Kind = ppp::Automaton::Output::Kind;
  for (const ppp::Automaton::Output& output : outputs) {
    if (output.kind == Kind::down || output.kind == Kind::finished) note_down(control);
  }
  owner_.adopt(stacks());
  for (const ppp::Automaton::Output& output : outputs) {
    if (output.kind == Kind::send) {
      control.note_sent(output);
      const uint16_t number = is_ccp(control.number) ? protocol::ccp : control.number;
      owner_.send(number, output.code, output.identifier, output.data);
    } else if (output.kind == Kind::up) {
      for (const std::string& line : control.account()) owner_.tell(line);
    }
  }
}

void Negotiator::note_down(const ControlProtocol& control) {
  // After a Terminate-Request the automaton finishes once more, when its pause is over.
  const bool is_after_pause = control.automaton.state() == State::stopped &&
                              control.automaton.ending() == ppp::Automaton::Ending::terminated;
  const std::string why = is_after_pause ? "" : control.why_stopped();
  if (&control != base()) {
    if (!why.empty() && !control.is_rejected) owner_.tell("Refused: " + why);
    return;
  }
  is_up_ = false;
  if (!why.empty() && !is_closing_) ending_ = with_hint(why);
  if (!is_ppp_) return;
  authentication_.reset();
  ipcp_.reset();
  ipv6cp_.reset();
  ccp_.reset();
  rejected_.clear();
  patience_ = Patience(wishes_);
}

void Negotiator::send_all(const Authentication::Packets& packets) {
  for (const Authentication::Packet& packet : packets) {
    owner_.send(packet.protocol, ppp::Code{packet.code}, packet.identifier, packet.data);
  }
}

// Takes each phase as far as it will go.
void Negotiator::proceed(int64_t now) {
  if (listens_again_ && is_at_rest()) {
    is_closing_ = listens_again_ = false;
    if (ControlProtocol* control = base()) {
      // By way of Initial, so that the pause after a Terminate-Ack keeps no new request waiting.
      control->automaton.down(now);
      control->automaton.close(now);
      control->automaton.up(now);
      control->automaton.listen();
    }
  }
  if (is_closing_) return;
  release_held(now);
  if (!negotiates()) {
    is_up_ = true;
  } else if (is_ppp_) {
    if (lcp_.automaton.state() == State::initial && owner_.has_played(Moment::start) &&
        owner_.has_played(Moment::before_lcp)) {
      lcp_.automaton.open(now);
      carry_out(lcp_, lcp_.automaton.up(now));
    }
    if (lcp_policy_.is_looped_back() && lcp_.automaton.state() >= State::request_sent) {
      return give_up("the line returns what is sent", now);
    }
    is_up_ = lcp_.is_open() && owner_.has_played(Moment::lcp_open) && is_authenticated(now) &&
             is_network_ready(now) && has_device_caught_up(now);
  } else {
    is_up_ = is_compression_settled(now) && (!ccp_ || ccp_->is_open());
  }
}

bool Negotiator::start_authentication(int64_t now) {
  const auto of_device = authentication_in(lcp_.acknowledged(Direction::received));
  if (wishes_.credentials.required && !of_device) {
    give_up("the device refuses to authenticate", now);
    return false;
  }
  authentication_.emplace(wishes_, authentication_in(lcp_.acknowledged(Direction::sent)),
                          of_device);
  return true;
}

bool Negotiator::is_authenticated(int64_t now) {
  if (!authentication_ && !start_authentication(now)) return false;
  Authentication& phase = authentication_.value();
  send_all(phase.advance(now));
  if (phase.failure().empty()) return phase.has_succeeded();
  give_up(phase.failure(), now);
  return false;
}

void Negotiator::start(std::optional<ControlProtocol>& slot, uint16_t number, Policy& policy,
                       bool is_active, int64_t now) {
  // Two ends that ask alike must not send the very same packets, as a looped line would show them.
  constexpr uint8_t other_identifiers = 0x40;
  ControlProtocol& control =
      slot.emplace(number, policy, wishes_.limits, gives_way_ ? other_identifiers : 0);
  control.automaton.up(now);
  if (is_active) return carry_out(control, control.automaton.open(now));
  control.automaton.listen();
}

bool Negotiator::is_network_ready(int64_t now) {
  const scenario::Scenario& scenario = wishes_.scenario;
  if (!ipcp_) {
    const auto device_magic = lcp_options_of(lcp_.acknowledged(Direction::sent)).magic_number;
    ipcp_policy_.gives_way = gives_way_ = lcp_policy_.magic_number() < device_magic;
    start(ipcp_, protocol::ipcp, ipcp_policy_, true, now);
    start(ipv6cp_, protocol::ipv6cp, ipv6cp_policy_, scenario.may_carry_ipv6(), now);
  }
  const bool is_settled = is_compression_settled(now);
  if (is_under_way(ipcp_)) return false;

  const ControlProtocol& ipcp = ipcp_.value();
  const ControlProtocol& ipv6cp = ipv6cp_.value();
  const bool has_ipv6cp_ended = !ipv6cp.why_stopped().empty();
  if (!ipcp.is_open() && !has_flow_of(scenario, protocol::ipv4) && !has_ipv6cp_ended &&
      ipv6cp.automaton.state() == State::stopped) {
    start(ipv6cp_, protocol::ipv6cp, ipv6cp_policy_, true, now);
  }
  // One that the device starts late does not take the link down.
  if (is_under_way(ipv6cp_)) return is_up_ && ipcp.is_open();

  const bool needs_ip = wishes_.adapts || scenario.may_carry_ipv6();
  if (!ipv6cp.is_open() && has_flow_of(scenario, protocol::ipv6)) {
    give_up(ipv6cp.why_stopped(), now);
  } else if (!ipcp.is_open() &&
             (has_flow_of(scenario, protocol::ipv4) || (needs_ip && !ipv6cp.is_open()))) {
    give_up(ipcp.why_stopped(), now);
  }
  return !is_closing_ && (is_settled || is_up_);
}

// RFC 1962 section 4: a link on which no method is agreed goes on without one.
bool Negotiator::is_compression_settled(int64_t now) {
  if (!wants_compression_ && !wishes_.adapts) return true;
  if (!ccp_) {
    if (!owner_.has_played(Moment::before_ccp)) return false;
    const uint16_t number =
        is_ppp_ ? wishes_.setting(Direction::sent).ccp_protocol() : story::dcpcp;
    start(ccp_, number, ccp_policy_, wants_compression_, now);
  }
  return is_open(ccp_) ? owner_.has_played(Moment::ccp_open) : !is_under_way(ccp_);
}

bool Negotiator::has_device_caught_up(int64_t now) {
  if (patience_.is_echo_due(now)) {
    Bytes magic_number;
    append_big_endian(magic_number, lcp_policy_.magic_number(), 4);
    owner_.send(protocol::lcp, ppp::Code::echo_request, ++identifier_, magic_number);
  }
  return patience_.has_device_caught_up(now);
}

void Negotiator::give_up(std::string why, int64_t now) {
  ending_ = std::move(why);
  close(now);
}

void Negotiator::close(int64_t now) {
  is_closing_ = true;
  is_up_ = listens_again_ = false;
  ControlProtocol* control = base();
  // FRF.9 section 4.3.1: Mode-1 has no Terminate-Request.
  if (control == nullptr || (!is_ppp_ && !ccp_policy_.numbers_requests())) return;
  if (control->automaton.state() >= State::request_sent) {
    carry_out(*control, control->automaton.close(now));
  }
}

void Negotiator::listen_again(int64_t now) {
  close(now);
  listens_again_ = true;
  proceed(now);
}

void Negotiator::hang_up(int64_t now) {
  is_up_ = false;
  if (lcp_.automaton.state() == State::initial) return;
  carry_out(lcp_, lcp_.automaton.down(now));
  lcp_.automaton.close(now);
}

bool Negotiator::is_at_rest() const {
  const State state = (is_ppp_ || !ccp_ ? lcp_ : *ccp_).automaton.state();
  return state != State::closing && (state != State::stopping || listens_again_);
}

std::string Negotiator::why_late() const {
  std::string awaited = is_ppp_ && !ipcp_ ? "authentication" : "the negotiation";
  for (const auto* control : {&ccp_, &ipv6cp_, &ipcp_}) {
    if (is_under_way(*control)) awaited = control->value().name();
  }
  if (is_ppp_ && !lcp_.is_open()) awaited = lcp_.name();
  return with_hint(awaited + " did not finish in time");
}

std::string Negotiator::with_hint(const std::string& why) const {
  if (!lcp_policy_.lacks_password()) return why;
  return why + "; the device had asked for a password, which --password-file gives";
}

bool Negotiator::carries(uint16_t number) const {
  if (!negotiates_addresses()) return true;
  if (!ipcp_ || rejected_.contains(number)) return false;
  if (number == protocol::ipv4) return is_open(ipcp_);
  return number != protocol::ipv6 || is_open(ipv6cp_);
}

bool Negotiator::is_starting_compression() const {
  return ccp_ && ccp_->automaton.state() == State::ack_sent &&
         std::holds_alternative<deflate::Format>(
             ccp_policy_.method_in(ccp_->acknowledged(Direction::sent)));
}

std::optional<traffic::Addresses> Negotiator::addresses(uint16_t number) const {
  if (number == protocol::ipv6 && is_open(ipv6cp_)) {
    return ipv6cp_policy_.addresses(ipv6cp_.value().acknowledged(Direction::sent));
  }
  if (number != protocol::ipv4) return std::nullopt;
  if (!negotiates_addresses()) return fixed_addresses(wishes_);
  if (!is_open(ipcp_)) return std::nullopt;
  return ipcp_policy_.addresses(ipcp_.value().acknowledged(Direction::sent));
}

std::vector<std::string> Negotiator::address_warnings() const {
  if (!is_open(ipcp_)) return {};
  return ipcp_policy_.warnings(ipcp_.value().acknowledged(Direction::sent));
}

PerDirection<scenario::Stack> Negotiator::stacks() const {
  if (!negotiates()) return wishes_.scenario.stacks;
  PerDirection<Agreed> agreed;
  for (const Direction direction : both_directions) {
    if (lcp_.is_open()) agreed[direction].lcp = lcp_options_of(lcp_.acknowledged(direction));
    if (is_open(ipcp_))
      agreed[direction].vj = vj::read_parameters(ipcp_.value().acknowledged(direction));
    // Linux starts Deflate's history at its own Configure-Ack, so the receiver starts there too.
    if (ccp_ && (ccp_->is_open() || direction == Direction::received)) {
      agreed[direction].method = ccp_policy_.method_in(ccp_->acknowledged(direction));
    }
  }
  const uint16_t ccp = ccp_ ? ccp_->number : wishes_.setting(Direction::sent).ccp_protocol();
  PerDirection<scenario::Stack> stacks = stacks_of(wishes_, agreed, ccp == protocol::link_ccp);
  for (const uint16_t number : rejected_) leave_out(number, stacks.sent);
  return stacks;
}

}  // namespace lowlink::live
