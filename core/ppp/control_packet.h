#pragma once

// RFC 1661 sections 5 and 6: the packet format that LCP, the NCPs, CCP and DCPCP share.

#include <optional>

#include "core/base/bytes.h"

namespace lowlink::ppp {

enum class Code : uint8_t {
  configure_request = 1,
  configure_ack = 2,
  configure_nak = 3,
  configure_reject = 4,
  terminate_request = 5,
  terminate_ack = 6,
  code_reject = 7,
  protocol_reject = 8,
  echo_request = 9,
  echo_reply = 10,
  discard_request = 11,
  reset_request = 14,
  reset_ack = 15,
};

inline constexpr size_t control_header_size = 4;
inline constexpr size_t option_header_size = 2;

struct ControlPacket {
  Code code{};
  uint8_t identifier = 0;
  ByteView data;  // without padding

  bool has_options() const {
    return code >= Code::configure_request && code <= Code::configure_reject;
  }
  // Codes 1 to 7 are sent as if no option had been negotiated.
  bool uses_defaults() const {
    return code >= Code::configure_request && code <= Code::code_reject;
  }
};

// Nothing if the length field is below 4 or overruns `information`.
std::optional<ControlPacket> read_control_packet(ByteView information);

Bytes make_control_packet(Code code, uint8_t identifier, ByteView data,
                          std::optional<uint16_t> false_length = {});

struct Option {
  uint8_t type = 0;
  ByteView value;
  Range where;  // the whole option, within the control packet
};

// Nothing if an option's length is below 2 or overruns the packet.
std::optional<std::vector<Option>> read_options(const ControlPacket& packet);

// The same for options that are known to be well formed. Of others it gives none.
std::vector<Option> options_in(ByteView options);

void append_option(Bytes& options, uint8_t type, ByteView value,
                   std::optional<uint8_t> false_length = {});

}  // namespace lowlink::ppp
