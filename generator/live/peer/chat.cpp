#include "generator/live/peer/chat.h"

#include <fmt/core.h>

#include "generator/io/text/wording.h"

namespace lowlink::live {

std::optional<Bytes> Chat::take_command() {
  if (is_done() || sent_ > answered_) return std::nullopt;
  const std::string& command = commands_[sent_++];
  Bytes line(command.begin(), command.end());
  line.push_back('\r');
  return line;
}

ByteView Chat::receive(ByteView octets) {
  // One at a time, since a frame may follow CONNECT in the same read.
  for (; !octets.empty() && !is_done(); octets = octets.subspan(1)) {
    for (const std::string& result : results_.take(octets.first(1))) {
      if (sent_ == answered_ || !failure_.empty()) continue;
      if (result == story::command_succeeds || result == story::call_starts) {
        ++answered_;
      } else {
        failure_ =
            fmt::format("the modem answered {} with {}", command_name(), without_controls(result));
      }
    }
  }
  return octets;
}

std::string Chat::command_name() const {
  const std::string& command = commands_.at(answered_);
  return command.substr(0, command.find('='));
}

}  // namespace lowlink::live
