#include "core/vj/vj_format.h"

#include "core/base/byte_reader.h"
#include "core/ppp/ncp_options.h"
#include "core/ppp/protocol.h"

namespace lowlink::vj {

Bytes write_option(const Parameters& parameters) {
  Bytes value;
  append_big_endian(value, ppp::protocol::vj_compressed, 2);
  value.push_back(parameters.max_slot);
  value.push_back(parameters.may_omit_slot ? 1 : 0);
  Bytes option;
  ppp::append_option(option, ppp::ipcp_option::compression, value);
  return option;
}

std::optional<Parameters> read_parameters(const std::vector<ppp::Option>& options) {
  // RFC 1172 gave the protocol another number and no parameters, and pppd still accepts that.
  constexpr uint16_t obsolete_protocol = 0x0037;
  for (const ppp::Option& option : options) {
    if (option.type != ppp::ipcp_option::compression) continue;
    ByteReader value(option.value);
    const uint16_t protocol = value.u16();
    if (protocol != ppp::protocol::vj_compressed && protocol != obsolete_protocol) continue;
    if (value.remaining() < 2) return Parameters{};
    return Parameters{.max_slot = value.u8(), .may_omit_slot = value.u8() != 0};
  }
  return std::nullopt;
}

}  // namespace lowlink::vj
