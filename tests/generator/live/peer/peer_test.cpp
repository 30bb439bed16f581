// One end's way from the chat to the Terminate-Request, and each way in which that can go wrong.

#include "core/check/internet_checksum.h"
#include "generator/live/peer/live_scenario.h"
#include "tests/generator/live/peer/device.h"

namespace lowlink::test {
namespace {

using namespace std::chrono_literals;

live::PeerSettings pinging(const std::string& more = "") {
  return settings_for(scenario_of(more + three_pings));
}

std::string text_of(const Bytes& octets) {
  return {octets.begin(), octets.end()};
}

TEST(LiveChat, WaitsForEachResultAndLosesNoFrameBehindConnect) {
  live::PeerSettings settings = pinging();
  settings.chat = {"AT", "ATD*99#"};
  ScriptedDevice device(settings);
  device.listen();
  device.link.inject(text("AT\r\r\n+CREG: 1\r\nO"));
  device.listen();
  EXPECT_EQ(text_of(device.link.octets.sent), "AT\r");
  device.link.inject(text("K\r\n"));
  device.listen();
  EXPECT_EQ(text_of(device.link.octets.sent), "AT\rATD*99#\r");
  device.link.inject(text("\r\nCONNECT 150000000\r\n") + stuffed(hex("ff03 c021 01070004")));
  EXPECT_EQ(device.listen().at(1), hex("c021 02070004"));
  EXPECT_TRUE(device.link.near().totals().findings.empty());
}

TEST(LiveChat, EndsAtARefusalOrAtTheTimeoutAndKeepsValuesOut) {
  live::PeerSettings settings = pinging();
  settings.chat = {"AT+CPIN=1234", "ATD*99#"};
  TwoPeers refused(settings);
  refused.inject(text("\r\n+CME ERROR: 16\r\n"));
  refused.run();
  EXPECT_EQ(refused.near().failure(), "the modem answered AT+CPIN with +CME ERROR: 16");
  TwoPeers silent(settings);
  silent.run();
  EXPECT_EQ(silent.near().failure(), "the modem did not answer AT+CPIN in time");
  EXPECT_EQ(text_of(silent.octets.sent), "AT+CPIN=1234\r");
}

TEST(LiveChat, GoesOnInsideTheMultiplexerThatItStarts) {
  live::PeerSettings settings = pinging(R"("link": {"cmux": {"option": "basic"}}, )");
  settings.chat = {"AT+CMUX=0", "ATD*99#"};
  TwoPeers link(settings);
  const auto reply = [&link](const Bytes& octets) {
    link.inject(octets);
    link.octets.sent.clear();
    link.run_for(200ms);
    return link.octets.sent;
  };
  EXPECT_EQ(reply({}), text("AT+CMUX=0\r"));
  EXPECT_EQ(reply(text("\r\nOK\r\n")), hex("f9033f011cf9"));
  EXPECT_EQ(reply(hex("f9037301d7f9")), hex("f9073f01def9"));
  EXPECT_TRUE(mentions(text_of(reply(hex("f907730115f9"))),
                       "\xf9\x07\xef\x11"
                       "ATD*99#\r"));
}

TEST(LiveEnd, GivesUpOnSilenceOnALoopAndOnADeviceThatNeverAgrees) {
  TwoPeers silent(settings_for({}));
  silent.run();
  EXPECT_EQ(silent.near().failure(), "the device did not complete LCP in time");
  EXPECT_LT(silent.now, 31s);
  EXPECT_EQ(silent.findings(), std::vector<std::string>{"negotiation.no_answer"});

  for (const unsigned max_failure : {1, 5}) {
    live::PeerSettings settings = pinging();
    settings.wishes.limits.max_failure = max_failure;
    TwoPeers looped(settings);
    looped.filter = [&looped](Direction, Bytes& frame) { looped.inject(frame); };
    looped.run();
    EXPECT_EQ(looped.near().failure(), "the line returns what is sent");
  }

  ScriptedDevice stubborn(pinging());
  for (int i = 0; i < 30; ++i)
    stubborn.answer(ppp::protocol::lcp, ppp::Code::configure_nak, "0304c023");
  stubborn.link.run();
  EXPECT_EQ(stubborn.link.near().failure(), "LCP does not settle, after many requests");
}

TEST(LiveEnd, GivesUpOnADeviceThatNeverSendsItsChallenge) {
  live::PeerSettings settings = pinging();
  settings.wishes.credentials.password = "secret";
  ScriptedDevice device(settings);
  device.open(ppp::protocol::lcp, "0305c22305");
  device.link.run();
  EXPECT_EQ(device.link.near().failure(), "authentication did not finish in time");
  EXPECT_LT(device.link.now, 52s);
}

TEST(LiveEnd, NeedsIpcpForItsPingsButNotCcp) {
  ScriptedDevice device(pinging(R"("stack": {"compression": {"type": "lzs-dcp"}}, )"));
  device.open(ppp::protocol::lcp);
  EXPECT_EQ(device.answer_to("c021 08010006 80fd"), "");
  EXPECT_TRUE(mentions(device.link.told.sent, "Refused: the device does not run CCP"));
  EXPECT_TRUE(device.answer_to("c021 08020006 8021").starts_with("c02105"));
  EXPECT_EQ(device.link.near().failure(), "the device does not run IPCP");
}

TEST(LiveEnd, AnswersEchoesAndPingsForItsAddressAndRejectsOtherProtocols) {
  ScriptedDevice device(settings_for({}));
  device.open(ppp::protocol::lcp, "01040040");
  const std::string magic = device.request(ppp::protocol::lcp).substr(16, 8);
  device.open_ipcp();
  EXPECT_EQ(device.answer_to("c021 0907000a 00000000 abcd"), "c0210a07000a" + magic + "abcd");
  const Bytes rejected = device.send(hex("0281") + Bytes(200, 7)).at(0);
  EXPECT_EQ(slice(rejected, 4), hex("0040 0281") + Bytes(58, 7));

  const auto ping = [](const char* destination, size_t size) {
    Bytes packet = traffic::echo_request({.identification = 9, .source_port = 5}, Bytes(size, 'x'));
    traffic::readdress(packet, {hex("0a000001"), hex(destination)});
    return hex("0021") + packet;
  };
  EXPECT_EQ(device.send(ping("0a000003", 4)), std::vector<Bytes>{});
  const Bytes reply = slice(device.send(ping("0a000002", 4)).at(0), 2);
  EXPECT_TRUE(has_ipv4_header(reply));
  EXPECT_EQ(slice(reply, 12), hex("0a000002 0a000001 0000 0f01 0005 0009 78787878"));
  EXPECT_EQ(device.send(ping("0a000002", 500)).at(0).size(), 2 + 64U);
}

TEST(LiveEnd, EndsAfterTheLingerIfAnswersAreMissingAndCountsAlteredOnes) {
  ScriptedDevice device(pinging());
  device.open(ppp::protocol::lcp);
  device.open_ipcp();
  const std::vector<Bytes> pings = device.listen();
  ASSERT_EQ(pings.size(), 3U);
  const auto reply_to = [](Bytes ping, uint8_t flips) {
    ping[22] = 0;
    ping.back() ^= flips;
    traffic::mend_checksums(std::span(ping).subspan(2));
    return ping;
  };
  device.send(reply_to(pings[0], 0));
  device.send(reply_to(pings[0], 0));
  device.send(reply_to(pings[1], 1));
  device.link.run_for(2s);
  EXPECT_TRUE(to_hex(device.listen().at(0)).starts_with("c02105"));
  device.link.run();
  EXPECT_EQ(device.link.near().failure(), "");
  EXPECT_EQ(device.link.near().totals().summary().at(1),
            "Pings: 3 sent, 2 answered, 1 of them with other data");
}

TEST(LiveEnd, FailsIfAFlowExceedsTheMruThatTheDeviceInsistsOn) {
  ScriptedDevice device(pinging());
  device.open(ppp::protocol::lcp, "01040040");
  device.open_ipcp();
  device.link.run();
  EXPECT_TRUE(mentions(device.link.near().failure(),
                       "it has 92 octets with its headers, and the device takes at most 64"));
}

TEST(LiveEnd, SaysWhichFaultTheAgreedStackCannotCarry) {
  const std::string fault = R"("faults": [{"fault": "dcp.bad_lcb"}], )";
  TwoPeers link(pinging(fault + R"("stack": {"compression": {"type": "lzs-dcp"}}, )"), pinging());
  link.run();
  EXPECT_EQ(link.near().totals().pings_answered, 3U);
  EXPECT_TRUE(mentions(link.told.sent, "fault dcp.bad_lcb was not sent: it needs"));
}

const std::string slow_pings =
    R"("flows": [{"type": "icmp", "count": 40, "size": 300, "interval_ms": 250}])";

TEST(LiveEnd, RecoversFromLossesEitherWayUnderEachCompression) {
  for (const std::string method : {R"("lzs-dcp")", R"("stac")", R"("stac", "check": "lcb")",
                                   R"("stac", "check": "extended")", R"("deflate")"}) {
    SCOPED_TRACE(method);
    const std::string keys = R"("stack": {"compression": {"type": )" + method + "}}, ";
    TwoPeers link(settings_for(scenario_of(keys + slow_pings)), settings_for({}));
    // One reply is lost, and then the first request for the reset.
    PerDirection<uint64_t> lost;
    link.filter = [&](Direction direction, Bytes& frame) {
      const live::LinkTotals& totals = link.near().totals();
      const bool is_due =
          direction == Direction::sent ? totals.resets_requested == 1 : totals.pings_answered == 4;
      if (is_due && lost[direction]++ == 0) frame.clear();
    };
    link.run([&] { return link.now > 6s; });
    const uint64_t missing = link.near().totals().pings_sent - link.near().totals().pings_answered;
    link.run();
    const live::LinkTotals& totals = link.near().totals();
    EXPECT_EQ(totals.resets_requested, 2U);
    EXPECT_EQ(link.far().totals().resets_obeyed, 1U);
    EXPECT_LE(totals.pings_sent - totals.pings_answered, missing);
    EXPECT_EQ(totals.pings_altered, 0U);
  }
}

TEST(LiveEnd, GoesOnWithItsFlowsAfterTheDeviceRestartsLcp) {
  const std::string stack =
      R"("stack": {"framing": {"type": "ppp-cobs"}, "fragments": {"type": "compact"},
                                        "compression": {"type": "lzs-dcp"}}, )";
  TwoPeers link(settings_for(scenario_of(stack + slow_pings)), settings_for({}));
  link.run([&] { return link.near().totals().pings_answered == 5; });
  link.inject(stuffed(hex("ff03 c021 06630004")));
  link.run();
  EXPECT_TRUE(mentions(link.told.sent, "The link is negotiating again"));
  EXPECT_EQ(link.near().totals().pings_answered, 40U);
  EXPECT_EQ(link.stacks_when_up.sent.framing.type, Framing::ppp_cobs);
}

TEST(LiveEnd, FailsIfItIsStoppedOrTerminatedBeforeAllIsSent) {
  for (const bool by_device : {false, true}) {
    TwoPeers link(settings_for(scenario_of(slow_pings)), settings_for({}));
    link.run([&] { return link.near().totals().pings_answered == 5; });
    (by_device ? link.far() : link.near()).stop(link.now);
    link.run();
    link.run_for(100ms);
    EXPECT_EQ(link.near().failure(), by_device ? "the device terminated LCP" : "interrupted");
    EXPECT_EQ(link.far().has_ended(), by_device);
    EXPECT_EQ(link.far().failure(), "");
  }
}

TEST(LiveEnd, SendsNoMoreOfAProtocolThatIsRejected) {
  ScriptedDevice device(
      settings_for(scenario_of(R"("stack": {"fragments": {"type": "multilink"}}, )" + slow_pings)));
  device.open(ppp::protocol::lcp, "11040640");
  device.open_ipcp();
  EXPECT_EQ(slice(device.listen().at(0), 0, 2), hex("003d"));
  device.send(hex("c021 08010006 003d"));
  device.link.run_for(300ms);
  EXPECT_EQ(slice(device.listen().at(0), 0, 2), hex("0021"));
  device.send(hex("c021 08020006 0021"));
  device.link.run();
  EXPECT_EQ(device.link.near().failure(),
            "flow icmp1 cannot be sent: the device does not take IPv4");
}

TEST(LiveEnd, SendsItsFlowsAlsoWhileTheDeviceFloodsItWithPings) {
  live::PeerSettings far =
      settings_for(scenario_of(R"("flows": [{"type": "icmp", "count": 100000, "size": 1000}])"));
  far.wishes.scenario.link.rate *= 2;
  TwoPeers link(
      settings_for(scenario_of(R"("flows": [{"type": "udp", "count": 5, "start_ms": 500}])")), far);
  link.run([&] { return link.now > 12s; });
  EXPECT_EQ(link.near().totals().packets_sent, 5U);
  EXPECT_GT(link.near().totals().pings_served, 50U);
}

TEST(LiveEnd, PartsInOrderWhenItIsStoppedBehindALongFrame) {
  const scenario::Scenario scenario = scenario_of(
      R"("link": {"cmux": {"option": "basic"}}, "flows": [{"type": "udp", "size": 1400}])");
  live::PeerSettings near = settings_for(scenario);
  near.wishes.scenario.link.rate = 2400;
  TwoPeers link(near, settings_for(scenario, true));
  link.run([&] { return link.near().totals().packets_sent == 2; });
  link.near().stop(link.now);
  link.run();
  EXPECT_TRUE(mentions(link.told.received, "The link is down: the device terminated LCP"));
  EXPECT_TRUE(to_hex(link.octets.sent).ends_with("f903ef05c301f2f9"));  // the close-down
}

TEST(LiveEnd, GivesUpOnAMultiplexerThatStaysPaused) {
  const scenario::Scenario scenario =
      scenario_of(R"("link": {"cmux": {"option": "basic"}}, )" + slow_pings);
  TwoPeers link(settings_for(scenario), settings_for(scenario, true));
  link.run([&] { return link.near().totals().pings_answered == 5; });
  link.inject(hex("f901ef05630193f9"));  // FCoff
  link.run();
  EXPECT_EQ(link.near().totals().pings_sent, 5U);
  EXPECT_EQ(link.near().failure(), "the device keeps its channel paused");
}

TEST(LiveEnd, EndsAtNoCarrierButNotAtThoseWordsInAPacket) {
  ScriptedDevice device(settings_for({}));
  device.link.inject(text("root@board:~# "));
  device.open(ppp::protocol::lcp);
  device.open_ipcp();
  device.listen();
  device.link.inject(stuffed(addressed(udp_packet("\r\nNO CARRIER\r\n")), 0));
  device.listen();
  EXPECT_TRUE(device.link.near().is_up());
  device.link.inject(text("\r\nNO CARRIER\r\n"));
  EXPECT_EQ(device.listen(), std::vector<Bytes>{});
  EXPECT_EQ(device.link.near().failure(), "the modem said NO CARRIER");
  EXPECT_TRUE(device.link.near().totals().findings.empty());
}

TEST(LiveEnd, Section37WaitsARestartTimeAfterItsTerminateAck) {
  ScriptedDevice device(pinging());
  device.open(ppp::protocol::lcp);
  device.answer_to("c021 05090004");
  device.link.run_for(2s);
  EXPECT_EQ(device.answer_to("c021 05090004"), "c02106090004");
  device.link.run_for(1s);
  EXPECT_TRUE(device.link.near().has_ended());
}

TEST(LiveEnd, ThatStaysAnswersTheNextRequestAtOnce) {
  ScriptedDevice device(settings_for({}));
  for (int round = 0; round < 2; ++round) {
    device.open(ppp::protocol::lcp);
    device.open_ipcp();
    EXPECT_EQ(device.answer_to("c021 05090004"), "c02106090004");
    EXPECT_FALSE(device.link.near().is_up());
  }
  device.link.run_for(100s);
  EXPECT_FALSE(device.link.near().has_ended());
}

TEST(LiveScenario, RefusesTcpAndAtmAndLeavesTheFarEndsFlowsToIt) {
  EXPECT_TRUE(
      mentions(error_of([] { settings_for(scenario_of(R"("flows": [{"type": "http"}])")); }),
               "flow http1 is TCP, which needs a far end"));
  EXPECT_TRUE(mentions(
      error_of([] {
        pinging(
            R"("link": {"protocol": "atm"}, "stack": {"framing": {"type": "hdlc-bits"}}, "capture": {"link_type": "atm"}, )");
      }),
      "an ATM scenario has no serial line"));

  const scenario::Scenario both = scenario_of(
      R"("flows": [{"type": "icmp"}, {"type": "udp", "direction": "received", "start_ms": 5000, "interval_ms": 3000}])");
  std::vector<std::string> warnings;
  live::live_scenario(both, false, 9600, 10, warnings);
  EXPECT_EQ(warnings,
            std::vector<std::string>{"flow udp2 is for the far end to send, and is left to it"});
  TwoPeers link(settings_for(both), settings_for(both, true));
  link.run();
  EXPECT_EQ(link.near().totals().packets_received, 20U);
  TwoPeers alone(settings_for(both), settings_for({}));
  alone.run();
  EXPECT_EQ(alone.near().totals().summary().at(1),
            "Not received: 10 packets of the far end's flows");
}

}  // namespace
}  // namespace lowlink::test
