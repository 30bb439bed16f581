#include "core/line/chat.h"

#include "core/hdlc/octet_stuffing.h"

namespace lowlink::line {
namespace {

bool is_line_end(uint8_t octet) {
  return octet == '\r' || octet == '\n';
}

bool is_text(uint8_t octet) {
  return (octet >= ' ' && octet < 0x7F) || is_line_end(octet) || octet == '\t' || octet == '\b';
}

}  // namespace

size_t text_length(ByteView octets) {
  return std::ranges::find_if_not(octets, is_text) - octets.begin();
}

size_t text_lines_length(ByteView octets) {
  size_t length = text_length(octets);
  while (length > 0 && !is_line_end(octets[length - 1])) --length;
  return length;
}

bool is_chat(ByteView octets) {
  if (octets.empty() || text_length(octets) < octets.size()) return false;
  if (is_line_end(octets.back())) return true;
  // A frame that lost its eighth bits is all text too, but its escapes give it away.
  const bool escapes = std::ranges::find(octets, hdlc::control_escape) != octets.end();
  return !escapes && (octets.size() >= 4 || starts_with(octets, {'+', '+', '+'}));
}

}  // namespace lowlink::line
