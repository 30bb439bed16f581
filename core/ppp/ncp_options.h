#pragma once

// The option types of IPCP and IPV6CP.

#include <cstdint>

namespace lowlink::ppp {

namespace ipcp_option {
// RFC 1332 section 3.
inline constexpr uint8_t compression = 2;
inline constexpr uint8_t address = 3;
// RFC 1877: DNS, WINS, second DNS and second WINS.
inline constexpr uint8_t first_name_server = 129;
inline constexpr uint8_t last_name_server = 132;
}  // namespace ipcp_option

// RFC 5072 section 4.1.
namespace ipv6cp_option {
inline constexpr uint8_t interface_identifier = 1;
}  // namespace ipv6cp_option

}  // namespace lowlink::ppp
