#include "core/link/story/modem.h"

#include <optional>
#include <utility>

namespace lowlink::story {
namespace {

constexpr size_t longest_result = 80;

// V.250 section 5.7.1, and TS 27.007 section 9.2.
std::optional<std::string> result_in(const std::string& line) {
  for (const char* code : {"NO CARRIER", "ERROR", "NO DIALTONE", "BUSY", "NO ANSWER", "CONNECT"}) {
    if (line == code) return line;
  }
  if (line.starts_with("CONNECT ")) return "CONNECT";
  return line.starts_with("+CME ERROR:") ? std::optional(line) : std::nullopt;
}

}  // namespace

std::vector<std::string> ModemResults::take(ByteView chat) {
  std::vector<std::string> results;
  for (const uint8_t octet : chat) {
    if (octet == '\r' || octet == '\n') {
      if (with_ok_ && line_ == command_succeeds) results.push_back(line_);
      if (auto result = result_in(std::exchange(line_, {}))) results.push_back(std::move(*result));
    } else if (line_.size() < longest_result) {
      line_ += static_cast<char>(octet);
    }
  }
  return results;
}

}  // namespace lowlink::story
