#include "core/base/hex.h"

#include <charconv>

namespace lowlink {

std::string to_hex(ByteView octets) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  text.reserve(2 * octets.size());
  for (const uint8_t octet : octets) {
    text += digits[octet >> 4];
    text += digits[octet & 0x0F];
  }
  return text;
}

std::optional<Bytes> from_hex(std::string_view text) {
  constexpr std::string_view separators = " \t\r\n:";
  Bytes octets;
  for (size_t at = text.find_first_not_of(separators); at != std::string_view::npos;
       at = text.find_first_not_of(separators, at + 2)) {
    if (text.size() - at < 2) return std::nullopt;
    const char* pair = &text[at];
    uint8_t octet = 0;
    if (std::from_chars(pair, pair + 2, octet, 16).ptr != pair + 2) return std::nullopt;
    octets.push_back(octet);
  }
  return octets;
}

}  // namespace lowlink
