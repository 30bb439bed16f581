#include "core/ppp/negotiation.h"

#include <fmt/core.h>

#include "core/base/byte_reader.h"
#include "core/base/hex.h"

namespace lowlink::ppp {

std::vector<Option> Negotiation::Proposal::read() const {
  return read_options({Code::configure_ack, identifier, options}).value_or(std::vector<Option>{});
}

Negotiation::Change Negotiation::observe(const ControlPacket& packet, const Arrival& arrival,
                                         Findings& findings, std::optional<uint32_t> magic_number) {
  if (!packet.uses_defaults()) return Change::none;
  if (arrival.direction) unaware_[*arrival.direction] = false;
  if (packet.code == Code::configure_ack)
    return acknowledge(packet, arrival, findings, magic_number);
  if (packet.code != Code::configure_request && packet.code != Code::terminate_request) {
    return Change::none;
  }

  // What ran before the first packet that we see was open too, for all we know.
  const bool was_open = is_open() || phase_ == Phase::unseen;
  const bool terminates = packet.code == Code::terminate_request;
  if (was_open || terminates) close(arrival.direction, arrival.record);
  if (!terminates) {
    phase_ = Phase::negotiating;
    const Direction side = arrival.direction.value_or(Direction::sent);
    requests_[side] = Proposal{packet.identifier, to_bytes(packet.data), arrival.record};
    identifiers_[side].set(packet.identifier);
    if (arrival.direction) acks_[opposite(*arrival.direction)].reset();
  }
  return was_open || terminates ? Change::closed : Change::none;
}

Negotiation::Change Negotiation::acknowledge(const ControlPacket& packet, const Arrival& arrival,
                                             Findings& findings,
                                             std::optional<uint32_t> magic_number) {
  if (is_open()) return Change::none;
  phase_ = Phase::negotiating;

  Direction side = Direction::sent;
  if (arrival.direction) {
    side = *arrival.direction;
    if (!answers_request(packet, opposite(side), findings)) return Change::none;
  } else if (acks_.sent && !(magic_number && magic_number == first_magic_number_)) {
    side = Direction::received;
  } else {
    first_magic_number_ = magic_number;
  }

  acks_[side] = Proposal{packet.identifier, to_bytes(packet.data), arrival.record};
  if (!acks_[opposite(side)]) return Change::none;
  phase_ = Phase::open;
  unaware_ = {};
  return Change::opened;
}

bool Negotiation::answers_request(const ControlPacket& ack, Direction requester,
                                  Findings& findings) const {
  const std::optional<Proposal>& request = requests_[requester];
  if (!request) return true;  // it was before the capture
  const bool same_options = std::ranges::equal(request->options, ack.data);
  if (request->identifier == ack.identifier) {
    if (same_options) return true;
    findings.push_back(
        {FindingId::negotiation_ack_mismatch,
         fmt::format("expected options [{}], saw [{}]", to_hex(request->options), to_hex(ack.data)),
         {control_header_size, ack.data.size()},
         request->record});
    return false;
  }
  if (identifiers_[requester][ack.identifier]) return same_options;  // only late
  findings.push_back(
      {FindingId::negotiation_ack_mismatch,
       fmt::format("expected identifier {}, saw {}", request->identifier, ack.identifier),
       {1, 1},
       request->record});
  return false;
}

Negotiation::Change Negotiation::presume_open(Direction captured) {
  if (phase_ != Phase::negotiating || !acks_[captured] || !requests_[captured]) return Change::none;
  acks_[opposite(captured)] = requests_[captured];
  phase_ = Phase::open;
  return Change::opened;
}

bool Negotiation::may_have_opened_unseen() const {
  return closed_in_ == 0 && std::ranges::any_of(both_directions, [this](Direction direction) {
           return acks_[direction] && !requests_[direction];
         });
}

void Negotiation::close(std::optional<Direction> cause, RecordNumber record) {
  if (is_open()) {
    unaware_ = {true, true};
    closed_in_ = record;
  }
  if (cause) unaware_[*cause] = false;
  phase_ = Phase::terminated;
  requests_ = acks_ = {};
  identifiers_ = {};
}

std::optional<ParsedControl> parse_control(ByteView information, const Arrival& arrival,
                                           Findings& findings) {
  const auto packet = read_control_packet(information);
  if (!packet) {
    if (arrival.missing == 0) {
      findings.push_back({FindingId::negotiation_malformed,
                          fmt::format("expected a length field of 4 to {}, saw {}",
                                      information.size(), ByteReader(information).u32() & 0xFFFF),
                          {0, std::min(information.size(), control_header_size)}});
    }
    return std::nullopt;
  }
  if (!packet->has_options()) return ParsedControl{*packet, {}};
  if (auto options = read_options(*packet)) return ParsedControl{*packet, std::move(*options)};
  findings.push_back({FindingId::negotiation_malformed,
                      "an option's length is below 2, or overruns the packet",
                      {control_header_size, packet->data.size()}});
  return std::nullopt;
}

}  // namespace lowlink::ppp
