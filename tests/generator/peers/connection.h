#pragma once

#include "tests/generator/peers/recording.h"
#include "tests/support/process.h"

namespace lowlink::test {

inline const std::string link_password = "tiger-lily-42";
// The keys of a scenario, less its version.
inline const std::string ten_pings = R"("flows": [{"type": "icmp", "count": 10}])";

struct Session {
  int status = 0;
  std::string messages;
  Recording recording;
};

// A run of `lowlink connect`, with link_password in its environment.
class Connection {
 public:
  // With no `keys` it has no scenario.
  Connection(const std::string& port, const std::string& keys, const Arguments& options = {});

  const Process& process() const { return process_; }
  Session wait();

 private:
  ScratchDir folder_;
  Process process_;
};

// Checks the exit status, the messages and the recording of a link that carried ten pings.
void expect_ten_answers(const Session& session);

}  // namespace lowlink::test
