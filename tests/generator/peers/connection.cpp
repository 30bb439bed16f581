#include "tests/generator/peers/connection.h"

#include "tests/support/messages.h"

namespace lowlink::test {
namespace {

Arguments connect_command(const ScratchDir& folder, const std::string& port,
                          const std::string& keys, const Arguments& options) {
  // A run that hangs must fail its own test, and must not outlive this program.
  Arguments command = split("timeout --foreground --signal=KILL 90 setpriv --pdeathsig KILL", ' ');
  command.insert(command.end(),
                 {"env", "LOWLINK_PASSWORD=" + link_password, binary_path("lowlink"), "connect",
                  "--port", port, "--record", folder.path("link.pcapng")});
  if (!keys.empty()) command.push_back(folder.write("s.json", R"({"version": 1, )" + keys + '}'));
  command.insert(command.end(), options.begin(), options.end());
  return command;
}

}  // namespace

Connection::Connection(const std::string& port, const std::string& keys, const Arguments& options)
    : process_(connect_command(folder_, port, keys, options)) {}

Session Connection::wait() {
  const Outcome outcome = process_.wait();
  EXPECT_EQ(outcome.out, "");
  try {
    return {outcome.status, outcome.err, Recording(folder_.path("link.pcapng"))};
  } catch (const std::exception& error) {
    throw std::runtime_error(error.what() + ("\nconnect said:\n" + outcome.err));
  }
}

void expect_ten_answers(const Session& session) {
  EXPECT_EQ(session.status, 0);
  EXPECT_TRUE(mentions(session.messages, "The link is up"));
  EXPECT_TRUE(mentions(session.messages, "Pings: 10 sent, 10 answered"));
  EXPECT_EQ(session.recording.count(Direction::sent, "icmp.type", "8"), 10U);
  EXPECT_EQ(session.recording.count(Direction::received, "icmp.type", "0"), 10U);
  EXPECT_EQ(session.recording.findings(), Words{});
}

}  // namespace lowlink::test
