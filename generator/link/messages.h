#pragma once

// Packets of the control protocols.

#include "core/ppp/control_packet.h"
#include "generator/faults/drafts.h"

namespace lowlink::link {

// Each is sent in the setting's direction.
faults::Message lcp_message(const scenario::Setting& setting, ppp::Code code, uint8_t identifier,
                            ByteView data);
// Of CCP, or of DCPCP behind its DCP header.
faults::Message ccp_message(const scenario::Setting& setting, ppp::Code code, uint8_t identifier,
                            ByteView data);
// Of IPCP or IPV6CP.
faults::Message ncp_message(const scenario::Setting& setting, uint16_t protocol, ppp::Code code,
                            uint8_t identifier, ByteView data);
// CCP's Reset-Request or Reset-Ack.
faults::Message reset_message(const scenario::Setting& setting, ppp::Code code, uint8_t identifier,
                              uint16_t history);

// Whether it goes as if no option had been negotiated.
bool uses_defaults(const faults::Message& message);

}  // namespace lowlink::link
