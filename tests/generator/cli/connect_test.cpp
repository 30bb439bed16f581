// `lowlink connect` on pseudo-terminals. tests/generator/peers has it against real devices.

#include <csignal>

#include "tests/generator/cli/lowlink_program.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

const std::string pings = source_path("corpus/pings.json");

TEST(Connect, TwoOfThemTalkThroughTheFullStackWithAPassword) {
  const ScratchDir folder;
  const Cable cable;
  const std::string scenario = folder.write("full.json", R"({"version": 1,
      "stack": {"framing": {"type": "ppp-cobs", "zxe": true}, "fragments": {"type": "compact"},
                "compression": {"type": "lzs-dcp"}},
      "flows": [{"type": "icmp", "count": 10, "size": 600},
                {"type": "voice", "class": 7, "compress": false, "count": 10}]})");
  // As Notepad saves it.
  const std::string password = folder.write("password",
                                            "\xEF\xBB\xBF"
                                            "tiger lily\r\n");
  const std::string capture = folder.path("link.pcapng");

  Process device({"env", "LOWLINK_PASSWORD=tiger lily", binary_path("lowlink"), "connect", "-p",
                  cable.far, "--require", "chap", "--local-ip", "10.0.0.1", "--peer-ip",
                  "10.0.0.2"});
  const Outcome outcome = run(lowlink({"connect", scenario, "-p", cable.near, "--password-file",
                                       password, "--record", capture, "--linger", "30"}));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const char* part :
       {"will hold the password", "COBS with ZXE", "LZS-DCP",
        "lowlink is 10.0.0.2, the device 10.0.0.1", "Pings: 10 sent, 10 answered"}) {
    EXPECT_TRUE(mentions(outcome.err, part));
  }
  EXPECT_FALSE(mentions(outcome.err, "tiger"));
  device.await_message("The link is down: the device terminated LCP");
  device.signal(SIGINT);
  EXPECT_EQ(device.wait().status, 0);

  EXPECT_EQ(field_values(capture, "lowlink.finding", {"-2"}), Arguments{});
  const Arguments replies{"-Y", "icmp.type == 0 && lowlink.cobs && lowlink.fse && lowlink.lzs"};
  EXPECT_EQ(field_values(capture, "ip.src", replies), Arguments(10, "10.0.0.1"));
}

TEST(Connect, ALinkThatDoesNotOpenIsExplainedAndRecorded) {
  const ScratchDir folder;
  const Pty port;
  const Outcome outcome = run(lowlink({"connect", pings, "-p", port.path(), "--restart-ms", "20",
                                       "--record", folder.path("link.pcap")}));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.err, "1. negotiation.no_answer"));
  EXPECT_TRUE(
      mentions(outcome.err, "the link did not open: the device did not complete LCP in time"));
  EXPECT_EQ(records_in(folder.path("link.pcap"), Direction::sent).size(), 10U);
  EXPECT_EQ(octets_in(folder.path("link.pcap")).sent, port.read_rest());
}

TEST(Connect, EndsAtCtrlCOrWhenThePortIsGone) {
  for (const bool is_unplugged : {false, true}) {
    Pty port;
    Process connect(lowlink({"connect", "-p", port.path()}));
    ASSERT_EQ(port.read(1), hex("7e"));
    is_unplugged ? port.unplug() : connect.signal(SIGINT);
    const Outcome outcome = connect.wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(mentions(outcome.err, is_unplugged ? "is gone" : "did not open: interrupted"));
  }
}

TEST(Connect, RefusesWhatItCannotDoBeforeItSendsAnything) {
  const Pty port;
  const auto refusal = [&port](int status, const Arguments& more) {
    Arguments command{"env",     "-u", "LOWLINK_PASSWORD", binary_path("lowlink"),
                      "connect", "-p", port.path()};
    command.insert(command.end(), more.begin(), more.end());
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return outcome.err;
  };
  EXPECT_TRUE(mentions(refusal(1, {source_path("corpus/demo.json")}), "flow download is TCP"));
  EXPECT_TRUE(mentions(refusal(1, {pings, "--case", "negotiation.cobs_nak"}), "needs a far end"));
  EXPECT_TRUE(mentions(refusal(1, {"--password-file", "/nonexistent"}), "/nonexistent"));
  EXPECT_TRUE(mentions(refusal(2, {"--user", "alice"}), "--user needs a password"));
  EXPECT_TRUE(mentions(refusal(2, {"--local-ip", "10.0.0"}), "--local-ip takes an address"));
  EXPECT_TRUE(mentions(refusal(2, {"--far-end"}), "--far-end needs a scenario"));
  EXPECT_TRUE(mentions(refusal(2, {pings, "--record", pings}), "would replace"));
  EXPECT_EQ(port.read_rest(), Bytes{});
}

}  // namespace
}  // namespace lowlink::test
