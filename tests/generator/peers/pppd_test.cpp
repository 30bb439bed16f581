// `lowlink connect` against a real pppd on a real Linux kernel.

#include "tests/generator/peers/pppd.h"

#include <csignal>
#include <optional>

#include "tests/generator/cli/lowlink_program.h"
#include "tests/generator/peers/connection.h"
#include "tests/generator/peers/pppd_log.h"

namespace lowlink::test {
namespace {

// A silent pppd waits for our request. Otherwise its first may be lost, which costs 3 s.
const std::string server = "silent 203.0.113.2:203.0.113.1 ";
const std::string deflate_and_vj =
    R"("stack": {"compression": {"type": "deflate"}, "headers": {"type": "vj"}}, )";

class RealPppd : public testing::Test {
 protected:
  void SetUp() override {
    if (!obstacle_to_guest().empty()) GTEST_SKIP() << obstacle_to_guest();
  }

  void TearDown() override {
    if (HasFailure() && pppd_) std::cout << "connect said:\n" << messages_ << pppd_->log();
  }

  Pppd& start(const std::string& options, const std::string& password = link_password) {
    return pppd_.emplace(options, "alice * " + password + " *");
  }

  // Every session must agree with pppd's log.
  Session finish(Connection& connection) {
    Session session = connection.wait();
    messages_ = session.messages;
    const size_t sent = session.recording.control_packets(Direction::sent).size();
    eventually([&] { return logged_packets(pppd_->log(), "rcvd").size() >= sent; });
    EXPECT_TRUE(log_agrees(pppd_->log(), "rcvd", session.recording, Direction::sent));
    EXPECT_TRUE(log_agrees(pppd_->log(), "sent", session.recording, Direction::received));
    return session;
  }

  Session connect(const std::string& keys, const Arguments& options = {}) {
    Connection connection(pppd_->port(), keys, options);
    return finish(connection);
  }

  testing::AssertionResult logged(const std::string& text) const {
    if (mentions(pppd_->log(), text)) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "pppd did not log '" << text << "'";
  }

  void expect_pings_between(const Session& session, const std::string& ours,
                            const std::string& theirs) const {
    expect_ten_answers(session);
    EXPECT_EQ(session.recording.values(Direction::sent, "ip.src"), Words(10, ours));
    EXPECT_EQ(session.recording.values(Direction::sent, "ip.dst"), Words(10, theirs));
    EXPECT_TRUE(logged("remote IP address " + ours + '\n'));
    EXPECT_TRUE(logged("local  IP address " + theirs + '\n'));
  }

 private:
  std::optional<Pppd> pppd_;
  std::string messages_;
};

// The lines of `text` that start with `word`.
std::string lines_starting(const std::string& text, const std::string& word) {
  std::string lines;
  for (const std::string& line : split(text, '\n')) {
    if (line.starts_with(word)) lines += line + '\n';
  }
  return lines;
}

TEST_F(RealPppd, AtItsDefaults) {
  start("");
  expect_ten_answers(connect(ten_pings));
  EXPECT_TRUE(logged("LCP terminated by peer"));
}

TEST_F(RealPppd, GivesTheAddresses) {
  start(server);
  expect_pings_between(connect(ten_pings), "203.0.113.1", "203.0.113.2");
}

TEST_F(RealPppd, TakesOurAddresses) {
  start("silent noipdefault");
  expect_pings_between(
      connect(ten_pings, {"--local-ip", "203.0.113.7", "--peer-ip", "203.0.113.8"}), "203.0.113.7",
      "203.0.113.8");
}

TEST_F(RealPppd, NeitherEndHasAnAddress) {
  start("silent noipdefault");
  expect_pings_between(connect(ten_pings), "192.0.2.1", "198.51.100.1");
}

TEST_F(RealPppd, RequiresPap) {
  start(server + "require-pap");
  expect_ten_answers(connect(ten_pings, {"--user", "alice"}));
  EXPECT_TRUE(logged("PAP peer authentication succeeded for alice"));
}

TEST_F(RealPppd, RequiresChap) {
  start(server + "require-chap");
  const ScratchDir folder;
  const std::string file = folder.write("password", link_password + '\n');
  expect_ten_answers(connect(ten_pings, {"--user", "alice", "--password-file", file}));
  EXPECT_TRUE(logged("sent [CHAP Success"));
}

TEST_F(RealPppd, WeRequirePap) {
  start(server + "user alice");
  expect_ten_answers(connect(ten_pings, {"--user", "alice", "--require", "pap"}));
  EXPECT_TRUE(logged("PAP authentication succeeded"));
}

TEST_F(RealPppd, WeRequireChap) {
  start(server + "user alice");
  expect_ten_answers(connect(ten_pings, {"--user", "alice", "--require", "chap"}));
  EXPECT_TRUE(logged("CHAP authentication succeeded"));
}

TEST_F(RealPppd, RefusesAWrongPassword) {
  start(server + "require-chap", "tiger-lily-24");
  const Session session = connect(ten_pings, {"--user", "alice"});
  EXPECT_EQ(session.status, 1);
  EXPECT_TRUE(mentions(session.messages, "negotiation.auth_failed"));
  EXPECT_EQ(session.recording.findings(), Words{"negotiation.auth_failed"});
  EXPECT_EQ(session.recording.values(Direction::sent, "icmp.type"), Words{});
  EXPECT_TRUE(logged("Peer alice failed CHAP authentication"));
}

TEST_F(RealPppd, CompressesBothWays) {
  start(server);
  const Session session =
      connect(deflate_and_vj + R"("flows": [{"type": "icmp", "count": 10, "size": 400}])");
  expect_ten_answers(session);
  EXPECT_TRUE(mentions(lines_starting(session.messages, "Agreed"), "Deflate"));
  EXPECT_TRUE(logged("Deflate (15) compression enabled"));
  for (const Direction direction : {Direction::sent, Direction::received}) {
    EXPECT_FALSE(session.recording.values(direction, "lowlink.deflate.plaintext").empty());
    // Once in the request of this direction, and once in its Ack of the other's.
    EXPECT_GE(session.recording.count(direction, "ipcp.opt.compress_proto", "0x002d"), 2U);
  }
}

TEST_F(RealPppd, FragmentsLargePingsOverMultilink) {
  start(server + "multilink");
  const Session session = connect(R"(
      "stack": {"ppp": {"mru": 296}, "fragments": {"type": "multilink", "size": 200}},
      "flows": [{"type": "icmp", "count": 10, "size": 1000}])");
  expect_ten_answers(session);
  EXPECT_TRUE(logged("New bundle ppp0 created"));
  EXPECT_EQ(session.recording.values(Direction::sent, "lowlink.mp.fragment.count").size(), 10U);
  EXPECT_EQ(session.recording.values(Direction::received, "lowlink.mp.fragment.count").size(), 10U);
}

TEST_F(RealPppd, RefusesAFullStackAndStillAnswers) {
  start(server);
  const Session session = connect(R"("stack": {"framing": {"type": "ppp-cobs"},
      "fragments": {"type": "compact"}, "compression": {"type": "lzs-dcp"}}, )" +
                                  ten_pings);
  expect_ten_answers(session);
  for (const char* layer : {"COBS", "header format", "LZS-DCP"}) {
    EXPECT_TRUE(mentions(lines_starting(session.messages, "Refused"), layer));
  }
  EXPECT_TRUE(logged("sent [LCP ConfRej"));
  EXPECT_TRUE(logged("sent [CCP ConfRej"));
}

TEST_F(RealPppd, IsAnsweredUntilWeAreInterrupted) {
  // Given a limit, pppd would end the link when a busy machine delays our replies.
  const Pppd& pppd = start(server + "lcp-echo-interval 1 lcp-echo-failure 0");
  Connection connection(pppd.port(), "");
  connection.process().await_message("The link is up");
  pppd.await_log("remote IP address");
  pppd.await_log("remote LL address");
  pppd.await_log("Deflate (15) compression enabled");
  for (const char* target :
       {"203.0.113.1", "-I ppp0 $(sed -n 's/^remote LL address //p' /dev/host/log)"}) {
    const std::string output = pppd.run(std::string("ping -c 10 -i 0.02 -W 30 -s 600 ") + target);
    EXPECT_TRUE(mentions(output, "10 packets transmitted, 10 packets received"));
  }
  pppd.await_log("rcvd [LCP EchoRep id=0x1");
  connection.process().signal(SIGINT);

  const Session session = finish(connection);
  EXPECT_EQ(session.status, 0);
  EXPECT_EQ(session.recording.count(Direction::sent, "icmp.type", "0"), 10U);
  EXPECT_EQ(session.recording.count(Direction::sent, "icmpv6.type", "129"), 10U);
  EXPECT_EQ(session.recording.findings(), Words{});
  EXPECT_TRUE(logged("LCP terminated by peer"));
}

TEST_F(RealPppd, AsksForAResetAfterADamagedFrame) {
  start(server);
  const Session session = connect(deflate_and_vj + R"(
      "flows": [{"type": "icmp", "count": 40, "size": 200, "interval_ms": 50}],
      "faults": [{"fault": "hdlc.bad_fcs", "packet": 3}])");
  EXPECT_EQ(session.recording.count(Direction::sent, "lowlink.finding", "hdlc.bad_fcs"), 1U);
  EXPECT_TRUE(logged("sent [CCP ResetReq"));
  EXPECT_TRUE(logged("rcvd [CCP ResetAck"));
  const Words asked = session.recording.values(Direction::sent, "icmp.seq");
  const Words answered = session.recording.values(Direction::received, "icmp.seq");
  ASSERT_FALSE(asked.empty() || answered.empty());
  EXPECT_LT(answered.size(), 40U);
  EXPECT_EQ(answered.back(), asked.back());
  EXPECT_TRUE(mentions(session.messages,
                       "Pings: 40 sent, " + std::to_string(answered.size()) + " answered"));
}

}  // namespace
}  // namespace lowlink::test
