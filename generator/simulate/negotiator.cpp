#include "generator/simulate/negotiator.h"

#include "core/ccp/ccp_options.h"
#include "core/ppp/ncp_options.h"
#include "generator/traffic/ip.h"

namespace lowlink::simulate {
namespace {

using ppp::Code;

Bytes address_option(uint8_t type, size_t size, Direction direction) {
  Bytes address(size - 4);
  append_big_endian(address, traffic::address_of(direction), 4);
  Bytes option;
  ppp::append_option(option, type, address);
  return option;
}

Bytes vendor_option() {
  Bytes option;
  ppp::append_option(option, compression::ccp_option::oui, Bytes{0x00, 0x00, 0x5E, 0x01});
  return option;
}

// An end asks for the options of the direction that it receives, and names its own address.
Bytes requested_options(const scenario::Setting& own, uint16_t protocol) {
  const scenario::Setting incoming = own.reverse();
  if (protocol == ppp::protocol::lcp) return ppp::write_options(incoming.lcp_options());
  if (protocol == ppp::protocol::ccp) return incoming.compression_option();
  if (protocol == ppp::protocol::ipv6cp) {
    return address_option(ppp::ipv6cp_option::interface_identifier, 8, own.direction);
  }
  Bytes options = incoming.header_option();
  append(options, address_option(ppp::ipcp_option::address, 4, own.direction));
  return options;
}

}  // namespace

void Negotiator::send(Packet packet, Time now) {
  const transmit::Message message = transmit::control_message(
      end_.setting, packet.protocol, packet.code, packet.identifier, packet.options);
  packet.direction = end_.setting.direction;
  packet.arrival = end_.send(message, now);
  in_flight_.push_back(std::move(packet));
}

void Negotiator::request(uint16_t protocol, uint8_t identifier, Time now, bool offers_vendor) {
  Bytes options = offers_vendor ? vendor_option() : Bytes{};
  append(options, requested_options(end_.setting, protocol));
  awaits_answer_ = true;
  send({protocol, Code::configure_request, identifier, options}, now);
}

void Negotiator::terminate(uint8_t identifier, Time now) {
  send({ppp::protocol::lcp, Code::terminate_request, identifier}, now);
}

void Negotiator::receive(const Packet& packet) {
  const auto answer = [&](Code code, const Bytes& options) {
    send({packet.protocol, code, packet.identifier, options}, packet.arrival);
  };
  if (packet.code == Code::terminate_request) return answer(Code::terminate_ack, {});
  if (packet.code != Code::configure_request) {
    awaits_answer_ = false;
    return;
  }
  if (packet.protocol == ppp::protocol::ccp &&
      starts_with(packet.options, {compression::ccp_option::oui})) {
    return answer(Code::configure_reject, vendor_option());
  }
  // RFC 1661 section 4.1, RCR+ in the Stopped state: the passive end sends its own request first.
  if (!awaits_answer_) request(packet.protocol, packet.identifier, packet.arrival);
  answer(Code::configure_ack, packet.options);
}

}  // namespace lowlink::simulate
