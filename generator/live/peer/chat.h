#pragma once

#include <optional>

#include "core/link/story/modem.h"

namespace lowlink::live {

// Sends AT commands in turn, each when the modem has said OK or CONNECT to the one before.
class Chat {
 public:
  explicit Chat(std::vector<std::string> commands) : commands_(std::move(commands)) {}

  // The next command with its carriage return, once, if it is due.
  std::optional<Bytes> take_command();
  // Returns the octets that follow the last command's result, which are no longer chat.
  ByteView receive(ByteView octets);

  bool is_done() const { return answered_ == commands_.size(); }
  // Empty unless the modem has refused a command.
  const std::string& failure() const { return failure_; }
  // Of the command under way. Its values are left out, since they may hold a PIN.
  std::string command_name() const;

 private:
  std::vector<std::string> commands_;
  size_t sent_ = 0;
  size_t answered_ = 0;
  story::ModemResults results_{true};
  std::string failure_;
};

// Finds a modem's NO CARRIER among frames. It stands alone after a flag, so no packet can imitate
// it.
class CarrierWatch {
 public:
  void receive(ByteView octets);
  bool is_lost() const { return is_lost_; }

 private:
  std::string since_flag_;  // without line ends
  bool is_lost_ = false;
};

}  // namespace lowlink::live
