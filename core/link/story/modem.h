#pragma once

// Finds a modem's result codes in one direction's chat. Nothing else of the chat is kept, since it
// may hold a password or a PIN.

#include <string>

#include "core/base/bytes.h"

namespace lowlink::story {

inline constexpr std::string_view command_succeeds = "OK";
inline constexpr std::string_view call_starts = "CONNECT";
inline constexpr std::string_view call_ends = "NO CARRIER";

class ModemResults {
 public:
  // OK tells an observer too little, so it is left out unless asked for.
  explicit ModemResults(bool with_ok) : with_ok_(with_ok) {}
  ModemResults() = default;

  // Those that `chat` completes, such as "CONNECT" or "+CME ERROR: 30".
  std::vector<std::string> take(ByteView chat);

 private:
  bool with_ok_ = false;
  std::string line_;
};

}  // namespace lowlink::story
