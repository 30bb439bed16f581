// What one end answers to a device's options, and what it makes of the device's answers.

#include "tests/generator/live/peer/device.h"

namespace lowlink::test {
namespace {

using ppp::Code;
using ppp::protocol::ccp;
using ppp::protocol::ipcp;
using ppp::protocol::lcp;

live::PeerSettings with_stack(const std::string& stack, const std::string& rest = three_pings) {
  return settings_for(scenario_of(R"("stack": {)" + stack + "}, " + rest));
}

live::PeerSettings with_password(live::PeerSettings settings, const std::string& password,
                                 std::optional<uint16_t> required = {}) {
  settings.wishes.credentials = {"alice", password, required};
  return settings;
}

TEST(Bargain, RejectsLayersThatTheScenarioLacksAndWhatItDoesNotKnow) {
  ScriptedDevice device(with_stack(""));
  EXPECT_EQ(device.ask(lcp, "010405dc 0304c023 110405dc 190303 0d0306 0702"),
            "4:0304c023110405dc1903030d0306");
  EXPECT_EQ(device.ask(lcp, "01040010"), "3:010405dc");
  EXPECT_EQ(device.ask(lcp, "0103ff 0702 0702"), "4:0103ff0702");
  device.open(lcp, "01040128 0702 0802");
  EXPECT_EQ(device.ask(ipcp, "0206002d0f01 03060a000001 810600000000"),
            "4:0206002d0f01810600000000");
  EXPECT_EQ(device.answer_to("80fd 01010008 1a047800").substr(12), "80fd010100081a047800");
  EXPECT_TRUE(mentions(device.link.told.sent,
                       "Declined in LCP: the device asked for authentication by PAP"));
}

TEST(Bargain, PromptsTwiceForTheScenariosStackAndThenSaysWhatWasRefused) {
  ScriptedDevice device(with_stack(
      R"("framing": {"type": "ppp-cobs", "zxe": true}, "fragments": {"type": "compact"})"));
  EXPECT_EQ(device.ask(lcp, ""), "3:110406401903011b040f01");
  EXPECT_EQ(device.ask(lcp, ""), "3:110406401903011b040f01");
  // RFC 2687 needs the MRRU, so the header format goes with it.
  device.answer(lcp, Code::configure_reject, "11040640 190301");
  EXPECT_EQ(device.request(lcp).size(), 12U);
  device.open(lcp);
  for (const char* way : {"send", "receive"}) {
    EXPECT_TRUE(
        mentions(device.link.told.sent, std::string("Refused in LCP: the device will not ") + way +
                                            " MRRU 1600, COBS with ZXE or header format 15"));
  }
}

TEST(Bargain, RejectsAPermissionOnlyIfAFaultNeedsItOff) {
  ScriptedDevice device(
      with_stack("", three_pings + R"(, "faults": [{"fault": "ppp.pfc_not_negotiated"}])"));
  EXPECT_EQ(device.ask(lcp, "0702 0802"), "4:0702");
}

TEST(Bargain, KeepsXonAndXoffOffTheLineUnderThatFlowControl) {
  live::PeerSettings settings = settings_for({});
  settings.wishes.has_xon_xoff = true;
  ScriptedDevice device(settings);
  EXPECT_TRUE(device.request(lcp).starts_with("0206000a0000"));
  EXPECT_EQ(device.ask(lcp, "020600000001 190300"), "4:190300");
  EXPECT_EQ(device.ask(lcp, "020600000001"), "3:0206000a0001");
}

TEST(Bargain, ChoosesOneMethodOfCompressionAndItsParameters) {
  ScriptedDevice device(with_stack(R"("compression": {"type": "stac"})"));
  device.open(lcp);
  EXPECT_EQ(device.ask(ccp, "1a047800 1105000401 15032f"), "4:1a04780015032f");
  EXPECT_EQ(device.ask(ccp, "1105000401"), "3:1105000103");
  EXPECT_EQ(device.ask(ccp, "1105000401"), "3:1105000103");
  device.answer(ccp, Code::configure_nak, "1105000202");
  device.open(ccp, "1105000401");
  EXPECT_EQ(device.link.near().stacks().sent.compression.histories, 4U);
  EXPECT_EQ(device.link.near().stacks().received.compression.check,
            scenario::Compression::Check::crc);
}

TEST(Bargain, WithoutAScenarioAsksForWhatTheDeviceAsks) {
  ScriptedDevice device(settings_for({}));
  device.open(lcp, "110405dc 1202");
  EXPECT_TRUE(device.request(lcp).ends_with("110405dc1202"));
  device.open(ccp, "1a044800");
  EXPECT_EQ(device.request(ccp), "1a044800");
  EXPECT_EQ(device.link.near().stacks().sent.compression.window_bits, 12U);
}

TEST(Addresses, AreTakenFromADeviceThatInsistsWithAWarning) {
  live::PeerSettings settings = with_stack("");
  settings.wishes.local_ip = 0x0A090909;
  settings.wishes.peer_ip = 0x0A080808;
  ScriptedDevice device(settings);
  device.open(lcp);
  EXPECT_EQ(device.request(ipcp), "03060a090909");
  EXPECT_EQ(device.ask(ipcp, "030600000000"), "3:03060a080808");
  EXPECT_EQ(device.ask(ipcp, "03060a000001"), "3:03060a080808");
  device.open_ipcp();
  device.listen();
  EXPECT_TRUE(
      mentions(device.link.told.sent, "The link is up: lowlink is 10.0.0.2, the device 10.0.0.1"));
  EXPECT_TRUE(mentions(device.link.told.sent, "refused the local address 10.9.9.9"));
  EXPECT_TRUE(mentions(device.link.told.sent, "refused the address 10.8.8.8"));
}

TEST(Addresses, NameServersAreAskedForIfAModemPromptsForThem) {
  ScriptedDevice device(with_stack(""));
  device.open(lcp);
  device.answer(ipcp, Code::configure_nak, "81060a0b0c0d");
  EXPECT_EQ(device.request(ipcp), "03060000000081060a0b0c0d");
}

TEST(Addresses, AModemThatNaksUntilItHasOneIsAskedOnceASecond) {
  ScriptedDevice device(with_stack(""));
  device.open(lcp);
  EXPECT_EQ(device.answer(ipcp, Code::configure_nak, "81060a0b0c0d").size(), 1U);
  EXPECT_EQ(device.answer(ipcp, Code::configure_nak, "81060a0b0c0d").size(), 0U);
  device.link.run_for(std::chrono::seconds(1));
  EXPECT_EQ(device.listen().size(), 1U);
}

// The digest is md5sum's, of the octets 2A, "secret" and 01 02 03 04.
TEST(Authentication, ChapAnswersEachChallengeAlsoWhenTheLinkIsUp) {
  ScriptedDevice device(with_password(settings_for({}), "secret"));
  EXPECT_EQ(device.ask(lcp, "0305c22381"), "3:0305c22305");
  EXPECT_EQ(device.ask(lcp, "0304c227"), "3:0304c023");
  EXPECT_EQ(device.open(lcp, "0305c22305"), std::vector<Bytes>{});
  const std::string response = "c223022a001a10f06a31bdd6ae6162f265543c5fc9fe37616c696365";
  EXPECT_EQ(device.answer_to("c223 012a000a 0401020304 78"), response);
  EXPECT_EQ(device.answer_to("c223 032b0004"), "");
  EXPECT_TRUE(device.answer_to("c223 032a0004").starts_with("802101"));
  device.open_ipcp();
  EXPECT_EQ(device.answer_to("c223 012a000a 0401020304 78"), response);
}

TEST(Authentication, PapIsRepeatedAndItsRefusalKeepsThePasswordOut) {
  ScriptedDevice device(with_password(with_stack(""), "secret"));
  EXPECT_EQ(device.open(lcp, "0304c023").at(0), hex("c023 01010011 05616c696365 06736563726574"));
  device.link.run_for(std::chrono::seconds(3));
  EXPECT_EQ(device.listen().at(0), hex("c023 01020011 05616c696365 06736563726574"));
  EXPECT_TRUE(device.answer_to("c023 0302000c 07 73656372657421").starts_with("c02105"));
  EXPECT_EQ(device.link.near().failure(),
            "the device refused the name or the password, and said (withheld)");
}

TEST(Authentication, ASlowDeviceMayAnswerAnEarlierRequest) {
  ScriptedDevice device(with_password(with_stack(""), "secret"));
  device.open(lcp, "0304c023");
  device.link.run_for(std::chrono::seconds(4));
  EXPECT_TRUE(device.answer_to("c023 02010005 00").starts_with("802101"));
}

TEST(Authentication, AnEndThatRequiresChapDoesNotSendThePasswordInClear) {
  ScriptedDevice device(with_password(with_stack(""), "secret", ppp::protocol::chap));
  for (int i = 0; i < 2; ++i) EXPECT_EQ(device.ask(lcp, "0304c023"), "3:0305c22305");
}

TEST(Authentication, AnEndDoesNotAnswerItsOwnChallenge) {
  ScriptedDevice device(with_password(with_stack(""), "secret", ppp::protocol::chap));
  const Bytes challenge = device.open(lcp, "0305c22305").at(0);
  EXPECT_EQ(device.send(challenge), std::vector<Bytes>{});
}

TEST(Authentication, WorksInBothRolesAtOnceAndRefusesAWrongPasswordOrName) {
  for (const uint16_t method : {ppp::protocol::pap, ppp::protocol::chap}) {
    const auto failure_with = [method](const live::Credentials& of_device) {
      live::PeerSettings far = settings_for({});
      far.wishes.credentials = of_device;
      TwoPeers link(with_password(with_stack(""), "secret", method), far);
      link.run();
      EXPECT_EQ(link.near().totals().pings_answered, link.near().failure().empty() ? 3U : 0U);
      return link.near().failure();
    };
    EXPECT_EQ(failure_with({"alice", "secret", method}), "");
    EXPECT_EQ(failure_with({"alice", "secreT"}), "the device gave a wrong password");
    EXPECT_EQ(failure_with({"bob", "secret"}), "the device gave another name");
    EXPECT_EQ(failure_with({}), "the device refuses to authenticate");
  }
}

TEST(Authentication, AMissingPasswordIsNamedWhenTheDeviceHangsUp) {
  TwoPeers link(with_stack(""), with_password(settings_for({}), "secret", ppp::protocol::pap));
  link.run();
  EXPECT_TRUE(mentions(link.near().failure(), "the device had asked for a password"));
}

TEST(Dcpcp, Mode2FallsBackToAnEndThatStartsInMode1) {
  const auto in_mode = [](const std::string& mode) {
    return scenario_of(
        R"("link": {"protocol": "frame-relay", "dcpcp": ")" + mode +
        R"("}, "stack": {"framing": {"type": "hdlc-bits"}, "compression": {"type": "lzs-dcp"}}, )" +
        three_pings);
  };
  TwoPeers link(settings_for(in_mode("mode-2")), settings_for(in_mode("mode-1"), true));
  link.run();
  EXPECT_EQ(link.near().totals().pings_answered, 3U);
  EXPECT_TRUE(mentions(link.told.sent, "Agreed in DCPCP, as lowlink asked: Mode-1"));
}

}  // namespace
}  // namespace lowlink::test
