#include "generator/link/messages.h"

#include "core/ppp/protocol.h"

namespace lowlink::link {
namespace {

using faults::Message;
using ppp::Code;

// In the order LCP, CCP, DCPCP, NCP.
const char* title_of(Code code, size_t family) {
#define TITLES(name) (std::array{"LCP " name, "CCP " name, "DCPCP " name, "NCP " name}[family])
  switch (code) {
    case Code::configure_request: return TITLES("Configure-Request");
    case Code::configure_ack: return TITLES("Configure-Ack");
    case Code::configure_nak: return TITLES("Configure-Nak");
    case Code::configure_reject: return TITLES("Configure-Reject");
    case Code::terminate_request: return TITLES("Terminate-Request");
    case Code::terminate_ack: return TITLES("Terminate-Ack");
    case Code::reset_request: return TITLES("Reset-Request");
    case Code::reset_ack: return TITLES("Reset-Ack");
    default: return TITLES("packet");
  }
#undef TITLES
}

}  // namespace

Message lcp_message(const scenario::Setting& setting, Code code, uint8_t identifier,
                    ByteView data) {
  return {setting.direction, title_of(code, 0), ppp::protocol::lcp,
          ppp::make_control_packet(code, identifier, data)};
}

Message ccp_message(const scenario::Setting& setting, Code code, uint8_t identifier,
                    ByteView data) {
  Bytes packet = ppp::make_control_packet(code, identifier, data);
  if (setting.is_ppp())
    return {setting.direction, title_of(code, 1), setting.ccp_protocol(), packet};
  packet.insert(packet.begin(), dcp::control_header);
  return {setting.direction, title_of(code, 2), dcp::nlpid, packet};
}

Message ncp_message(const scenario::Setting& setting, uint16_t protocol, Code code,
                    uint8_t identifier, ByteView data) {
  return {setting.direction, title_of(code, 3), protocol,
          ppp::make_control_packet(code, identifier, data)};
}

Message reset_message(const scenario::Setting& setting, Code code, uint8_t identifier,
                      uint16_t history) {
  // A request is for the other direction's compressor. Deflate has no history to name.
  const scenario::Setting compressor = code == Code::reset_request ? setting.reverse() : setting;
  Bytes data;
  if (!compressor.has(scenario::Compression::Type::deflate)) append_big_endian(data, history, 2);
  return ccp_message(setting, code, identifier, data);
}

bool uses_defaults(const Message& message) {
  return message.protocol == ppp::protocol::lcp &&
         ppp::ControlPacket{Code{message.information.at(0)}}.uses_defaults();
}

}  // namespace lowlink::link
