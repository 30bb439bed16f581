#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <fmt/core.h>

#include <csignal>

#include "tests/generator/cli/lowlink_program.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

using namespace std::chrono_literals;
using capture::Format;
using capture::LinkType;
using enum Direction;

constexpr const char* scenario = R"({"version": 1, "flows": [{"type": "udp", "count": 5}]})";

class Replay : public testing::Test {
 protected:
  Arguments command(const std::string& file, const Arguments& more = {}) const {
    Arguments arguments = lowlink({"replay", file, "--port", device.path()});
    arguments.insert(arguments.end(), more.begin(), more.end());
    return arguments;
  }

  std::string sent_by(const std::string& file, const Arguments& more = {}) const {
    const Outcome outcome = run(command(file, more));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return to_hex(device.read_rest());
  }

  std::string conversation() const {
    return write_capture(folder, {{1ms, sent, hex("a1")},
                                  {2ms, received, hex("b2")},
                                  {3ms, sent, hex("a3")},
                                  {4ms, sent, hex("a4")}});
  }

  const Bytes thousand = Bytes(1000, 0x55);
  ScratchDir folder;
  Pty device;
};

TEST_F(Replay, ARawLineGoesOutOctetForOctet) {
  std::mt19937 random(1);
  const Bytes octets = random_octets(random, 200'000);
  Process replay(command(write_capture(folder, {{0s, sent, octets}})));
  EXPECT_EQ(device.read(octets.size()), octets);
  const Outcome outcome = replay.wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(mentions(outcome.err, "Sent: 1 frame, 200000 octets"));
  EXPECT_TRUE(mentions(outcome.err, "Not sent: 0 frames, 0 octets"));
}

TEST_F(Replay, SendsWhatIsChosen) {
  const std::string file = conversation();
  EXPECT_EQ(sent_by(file), "a1a3a4");
  EXPECT_EQ(sent_by(file, {"--direction", "received"}), "b2");
  EXPECT_EQ(sent_by(file, {"--frames", "2-3"}), "a3");
  EXPECT_EQ(sent_by(file, {"--frames", "3-", "--loop", "2", "-t"}), "a3a4a3a4");
  EXPECT_EQ(sent_by(file, {"--loop", "0", "--limit", "4"}), "a1a3a4a1");
  EXPECT_EQ(sent_by(folder.write("line.bin", "~\x11\r\n")), "7e110d0a");
  EXPECT_TRUE(
      mentions(run(command(file, {"--frames", "2"})).err, "no frame to send in that range"));
}

TEST_F(Replay, ReadsAPipe) {
  EXPECT_EQ(run({"sh", "-c", R"(cat "$1" | "$0" replay - -l 2 --port "$2")", binary_path("lowlink"),
                 conversation(), device.path()})
                .status,
            0);
  EXPECT_EQ(to_hex(device.read_rest()), "a1a3a4a1a3a4");
}

TEST_F(Replay, ReadsEachKindOfFileInGzip) {
  const auto packed = [&](const std::string& name, const std::string& content) {
    return folder.write(name, run({"gzip", "-c"}, content).out);
  };
  EXPECT_EQ(sent_by(packed("capture", read_file(conversation())), {"-l", "2"}), "a1a3a4a1a3a4");
  EXPECT_EQ(sent_by(packed("line.raw.gz", "~ab~")), "7e61627e");
  EXPECT_EQ(sent_by(packed("scenario.json.gz", scenario), {"-t"}),
            sent_by(folder.write("scenario.json", scenario), {"-t"}));

  const std::string raw = packed("line.raw", "~ab~");
  EXPECT_EQ(sent_by(raw), to_hex(text(read_file(raw)))) << "only its name makes a raw file gzip";

  const auto cut_short = [&](const std::string& name, const std::string& content) {
    const std::string whole = read_file(packed(name, content));
    return run(command(folder.write(name, whole.substr(0, whole.size() - 4))));
  };
  EXPECT_TRUE(mentions(cut_short("cut.bin.gz", "~ab~").err, "gzip file is cut short"));
  EXPECT_TRUE(mentions(cut_short("cut.gz", read_file(conversation())).err, "is cut short"));
  EXPECT_EQ(to_hex(device.read_rest()), "7e61627ea1a3a4");
  EXPECT_EQ(cut_short("cut.json.gz", scenario).status, 1);
}

TEST_F(Replay, SendsOneInterfaceOfAMixedCapture) {
  const std::string file = folder.path("mixed.pcapng");
  capture::Writer writer(file, {.link_type = LinkType::ethernet});
  const uint32_t ppp = writer.add_interface(LinkType::ppp, "ppp0");
  const uint32_t frame_relay = writer.add_interface(LinkType::frame_relay, "pvc0");
  writer.write({0s, sent, Bytes(60, 0xEE)});
  writer.write({0s, sent, hex("c021 01010004"), {}, ppp});
  writer.write({0s, sent, hex("1841 cc"), {}, frame_relay});
  writer.commit();

  EXPECT_EQ(sent_by(file), to_hex(lcp_request));
  EXPECT_EQ(sent_by(file, {"--interface", "2", "--fcs", "none", "--accm", "0"}), "7e1841cc7e");
  const Outcome outcome = run(command(file, {"--interface", "0"}));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.err, "try --interface 1 or 2"));
  const std::string ethernet =
      write_capture(folder, {{0s, sent, Bytes(60)}}, {Format::pcap, LinkType::ethernet});
  EXPECT_TRUE(mentions(run(command(ethernet)).err, "has link type 1, which is not a serial line"));
}

TEST_F(Replay, CountsAndChoosesTheFramesOfARawFile) {
  const std::string file = folder.write("line.raw", "~~one~two~~three~~~");
  EXPECT_TRUE(mentions(run(command(file)).err, "Sent: 3 frames, 19 octets"));
  EXPECT_EQ(device.read_rest(), text("~~one~two~~three~~~"));
  EXPECT_EQ(sent_by(file, {"--limit", "2"}), to_hex(text("~~one~two~")));
}

TEST_F(Replay, SaysThatTheDeviceNeverOpenedTheLink) {
  const std::string file = folder.write("scenario.json", scenario);
  for (const Arguments& more : {Arguments{}, {"--record", folder.path("out"), "--linger", "0"}}) {
    device.write(lcp_request + lcp_request);
    const Outcome outcome = run(command(file, more));
    EXPECT_EQ(outcome.status, 0);
    EXPECT_TRUE(mentions(outcome.err, "warning: the device never opened the link"));
    EXPECT_TRUE(mentions(outcome.err, "lowlink connect"));
  }
  EXPECT_FALSE(mentions(run(command(file)).err, "warning")) << "the device is silent";
}

TEST_F(Replay, FramesAreFramedOnTheWay) {
  const std::string file = write_capture(folder, {{0s, sent, hex("c021 01010004")}},
                                         {Format::pcap, LinkType::ppp_with_direction});
  EXPECT_EQ(sent_by(file), to_hex(lcp_request));
  EXPECT_EQ(sent_by(file, {"--accm", "0", "--fcs", "none"}), "7eff03c021010100047e");
  EXPECT_EQ(sent_by(file, {"--framing", "ppp-cobs"}), "7e07ff03c02101010404d1b57e");
  EXPECT_EQ(run(command(file, {"--framing", "cobs", "--nrzi"})).status, 2);
}

TEST_F(Replay, SoAreThoseThatALogShowsAmongALinesOctets) {
  const std::string log =
      folder.write("log", "sent [LCP ConfReq id=0x1]\nTX: 2b 2b 2b 41 54 48 0d\n");
  ASSERT_EQ(run(lowlink({"import", log, "-o", folder.path("mixed.pcap")})).status, 0);
  EXPECT_EQ(sent_by(folder.path("mixed.pcap")), to_hex(lcp_request + text("+++ATH\r")));
}

TEST_F(Replay, FrameRelayGoesOutAsBitsThatWiresharkReads) {
  const Bytes frame =
      hex("1841 03cc 4500001e 00000000 4011 66cd 0a000001 0a000002 9c40 9c41 000a 0000 7eff");
  const std::string file = write_capture(folder, {{0s, sent, frame}, {0s, sent, frame}},
                                         {Format::pcapng, LinkType::frame_relay});
  sent_by(file, {"--framing", "hdlc-bits", "--record", folder.path("out"), "--linger", "0"});
  EXPECT_EQ(field_values(folder.path("out"), "udp.payload"), (Arguments{"7eff", "7eff"}));
  EXPECT_EQ(field_values(folder.path("out"), "lowlink.finding"), Arguments{});
}

TEST_F(Replay, AScenarioOrOneOfItsCasesGivesTheOctetsThatGenerateDoes) {
  const std::string file = folder.write("scenario.json", scenario);
  const auto generated = [&](const Arguments& more) {
    Arguments arguments = lowlink({"generate", file, "--format", "raw", "-o", "-"});
    arguments.insert(arguments.end(), more.begin(), more.end());
    return to_hex(text(run(arguments).out));
  };
  EXPECT_EQ(sent_by(file, {"-t"}), generated({}));
  EXPECT_EQ(sent_by(file, {"-t", "--case", "2"}), generated({"--case", "2"}));
  EXPECT_NE(generated({}), generated({"--case", "2"}));
}

TEST_F(Replay, BothDirectionsGoToTwoPorts) {
  const Pty second;
  EXPECT_EQ(sent_by(conversation(),
                    {"--port", second.path(), "--record", folder.path("out"), "--linger", "0"}),
            "a1a3a4");
  EXPECT_EQ(to_hex(second.read_rest()), "b2");
  EXPECT_EQ(to_hex(octets_in(folder.path("out"), 1).sent), "b2");
  EXPECT_EQ(field_values(folder.path("out"), "frame.interface_id"),
            (Arguments{"0", "1", "0", "0"}));
}

TEST_F(Replay, NoFrameLeavesEarlyUnderAMultiplierBelowOne) {
  const std::string file =
      write_capture(folder, {{0ms, sent, hex("01")}, {100ms, sent, hex("02")}});
  const auto start = std::chrono::steady_clock::now();
  Process replay(command(file, {"--multiplier", "0.25"}));
  EXPECT_EQ(device.read(2), hex("0102"));
  EXPECT_GE(std::chrono::steady_clock::now() - start, 400ms);
  EXPECT_TRUE(mentions(replay.wait().err, "Lateness: mean"));
}

TEST_F(Replay, WarnsIfTheBaudRateCannotCarryTheTiming) {
  const std::string file = write_capture(folder, {{0ms, sent, thousand}, {10ms, sent, thousand}});
  EXPECT_TRUE(mentions(run(command(file, {"--baud", "9600"})).err, "9600 baud cannot carry"));
  EXPECT_FALSE(mentions(run(command(file, {"--baud", "1000000"})).err, "warning"));
}

TEST_F(Replay, ACaptureThatWasCutOffGivesWhatItHolds) {
  const std::string whole = read_file(conversation());
  const Outcome outcome = run(command(folder.write("cut", whole.substr(0, whole.size() - 9))));
  EXPECT_TRUE(mentions(outcome.err, "frame 4: truncated"));
  EXPECT_EQ(to_hex(device.read_rest()), "a1a3");
}

TEST_F(Replay, SettingsReachThePort) {
  Process replay(command(
      conversation(), {"-b", "57600", "--stop-bits", "2", "--flow", "rts-cts", "--linger", "60"}));
  device.read(3);
  termios settings{};
  ASSERT_EQ(tcgetattr(device.device_descriptor(), &settings), 0);
  EXPECT_EQ(cfgetospeed(&settings), speed_t{B57600});
  EXPECT_EQ(settings.c_cflag & (CSTOPB | CRTSCTS), CSTOPB | CRTSCTS);
  replay.signal(SIGINT);
  EXPECT_EQ(replay.wait().status, 0);
}

TEST_F(Replay, SendsNothingWhileTheBoardBoots) {
  device.write(text("boot"));
  const std::string out = folder.write("out", "");
  Process replay(command(conversation(), {"--boot-wait", "3600", "--record", out}));
  EXPECT_TRUE(eventually([&] { return read_file(out).find("boot") != std::string::npos; }));
  replay.signal(SIGINT);
  EXPECT_TRUE(mentions(replay.wait().err, "Not sent: 3 frames"));
  EXPECT_EQ(device.read_rest(), Bytes());
  EXPECT_EQ(sent_by(conversation(), {"--boot-wait", "0.01"}), "a1a3a4");
}

TEST_F(Replay, ARefusedSettingIsNamedAndNothingIsSent) {
  for (const Arguments& setting :
       {Arguments{"--parity", "even"}, {"--data-bits", "7"}, {"--dtr", "on"}, {"--rts", "off"}}) {
    const Outcome outcome = run(command(conversation(), setting));
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(
        mentions(outcome.err, fmt::format("refuses the setting {} {}", setting[0], setting[1])));
  }
  EXPECT_EQ(device.read_rest(), Bytes());
}

TEST_F(Replay, AStalledPeerEndsItWithTrueCounts) {
  const std::string file =
      write_capture(folder, std::vector<capture::Record>(500, {0ms, sent, thousand}));
  const Outcome outcome = run(command(file, {"--timeout", "0.3", "--record", folder.path("out")}));
  const size_t arrived = device.read_rest().size();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.err, "stalled"));
  EXPECT_TRUE(
      mentions(outcome.err, fmt::format("Sent: {} frames, {} octets", arrived / 1000, arrived)));
  EXPECT_TRUE(mentions(outcome.err, fmt::format("Not sent: {} frames, {} octets",
                                                500 - arrived / 1000, 500'000 - arrived)));
  EXPECT_EQ(octets_in(folder.path("out")).sent.size(), arrived);
}

TEST_F(Replay, ARecordingHasAFrameARecordAndKeepsAnUnfinishedOneAfterAFailure) {
  const Bytes unfinished = hex("7E FF");
  const std::string file = write_capture(
      folder, {{0s, sent, lcp_request + lcp_ack + unfinished}, {3600s, sent, lcp_request}});
  Process replay(command(file, {"--record", folder.path("out")}));
  device.read(lcp_request.size() + lcp_ack.size() + unfinished.size());
  device.unplug();
  EXPECT_EQ(replay.wait().status, 1);
  EXPECT_EQ(records_in(folder.path("out"), sent), (std::vector{lcp_request, lcp_ack, unfinished}));
}

TEST_F(Replay, XoffHoldsItBack) {
  const std::string file = write_capture(folder, {{0s, sent, hex("01")}, {2s, sent, hex("02")}});
  Process replay(command(file, {"--flow", "xon-xoff", "--timeout", "0.2"}));
  device.read(1);
  device.write(hex("13"));
  const Outcome outcome = replay.wait();
  EXPECT_TRUE(mentions(outcome.err, "flow control"));
  EXPECT_TRUE(mentions(outcome.err, "Not sent: 1 frame, 1 octet"));
}

TEST_F(Replay, CtrlCAndUnpluggingEachEndItWithAReadableRecording) {
  const std::string file =
      write_capture(folder, {{0s, sent, lcp_request}, {3600s, sent, lcp_request}});
  for (const bool unplug : {false, true}) {
    Process replay(command(file, {"--record", folder.path("out.pcap")}));
    EXPECT_EQ(device.read(lcp_request.size()), lcp_request);
    unplug ? device.unplug() : replay.signal(SIGINT);
    const Outcome outcome = replay.wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(mentions(outcome.err, unplug ? "unplugged" : "interrupted"));
    EXPECT_TRUE(mentions(outcome.err, "Not sent: 1 frame, 17 octets"));
    EXPECT_EQ(octets_in(folder.path("out.pcap")).sent, lcp_request);
  }
}

TEST_F(Replay, APortThatCannotBeUsedGivesTheRemedy) {
  const std::string file = conversation();
  EXPECT_TRUE(
      mentions(run(lowlink({"replay", file, "-p", folder.path("absent")})).err, "lowlink ports"));
  EXPECT_TRUE(mentions(run(lowlink({"replay", file, "-p", file})).err, "is not a serial port"));
  EXPECT_EQ(run(command(file, {"--record", file})).status, 2);
  {
    Process holder(command(file, {"--linger", "60"}));
    device.read(3);
    EXPECT_TRUE(mentions(run(command(file)).err, "is busy: close"));
    holder.signal(SIGTERM);
    holder.wait();
  }
  ASSERT_EQ(chmod(device.path().c_str(), 0), 0);
  Arguments unprivileged = command(file);
  if (geteuid() == 0)
    unprivileged.insert(unprivileged.begin(),
                        {"setpriv", "--bounding-set=-dac_override,-dac_read_search"});
  EXPECT_TRUE(mentions(run(unprivileged).err, "permission to open"));
}

// slirp is kept from every network, and gets no IP.
TEST_F(Replay, ARealPeerAnswersAnLcpRequest) {
  if (run({"unshare", "-rn", "true"}).status != 0)
    GTEST_SKIP() << "no network namespace can be made";
  const std::string port = folder.path("port");
  Process peer({"env", "HOME=" + folder.path(""), "unshare", "-rn", "socat", "-d", "-d",
                "PTY,raw,echo=0,link=" + port,
                "EXEC:slirp-fullbolt -P,pty,raw,echo=0,setsid,ctty"});
  peer.await_message("starting data transfer loop");
  const Bytes request = hex("ff03c021 012a0008 010405dc");
  const std::string file = write_capture(folder, {{0s, sent, request}, {1s, sent, request}},
                                         {Format::pcap, LinkType::ppp});
  const Outcome outcome =
      run(lowlink({"replay", file, "--port", port, "--record", folder.path("out")}));
  peer.signal(SIGTERM);
  peer.wait();
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const auto acks = field_values(folder.path("out"), "ppp.identifier",
                                 {"-Y", "ppp.code == 2 && exported_pdu.p2p_dir == 1"});
  EXPECT_GE(std::ranges::count(acks, "42"), 1) << outcome.err;
}

}  // namespace
}  // namespace lowlink::test
