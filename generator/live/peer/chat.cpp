#include "generator/live/peer/chat.h"

#include <fmt/core.h>

#include "core/hdlc/octet_stuffing.h"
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

void CarrierWatch::receive(ByteView octets) {
  for (const uint8_t octet : octets) {
    if (octet == hdlc::flag) {
      since_flag_.clear();
    } else if (octet == '\r' || octet == '\n') {
      is_lost_ = is_lost_ || since_flag_ == story::call_ends;
    } else if (since_flag_.size() <= story::call_ends.size()) {
      since_flag_ += static_cast<char>(octet);
    }
  }
}

}  // namespace lowlink::live
