// What is not ours reads as in stock Wireshark.

#include <gtest/gtest.h>

#include "tests/plugin/test_capture.h"
#include "tests/support/messages.h"

namespace lowlink::test {
namespace {

void expect_stock(const TestCapture& capture, const std::string& shown, const Arguments& more = {},
                  const std::string& frames = "frame") {
  const ScratchDir home;
  const Arguments arguments{"-r", capture.path(), "-P", "-V", "-Y", frames};
  const Outcome stock = run(Arguments{"env", "HOME=" + home.path(""), "tshark", "-n"} + arguments);
  EXPECT_TRUE(mentions(stock.out, shown));
  EXPECT_EQ(run_tshark(arguments + more).out, stock.out);
}

}  // namespace

TEST(NoHarm, MppcAndBsdCompressGainOnlyANote) {
  TestCapture capture(204);
  for (const auto& [direction, packet] :
       handshake(ppp::protocol::ccp, hex("12 06 00000001"), hex("15 03 2C"))) {
    capture.add(addressed(packet), direction);
  }
  // Even packets that are sound LZS-DCP stay theirs.
  for (const auto& [direction, packet] : compressed_session("x")) {
    if (packet[0] == 0) capture.add(addressed(packet), direction);
  }
  EXPECT_EQ(capture.values("lowlink.compression.not_decoded").size(), 2U);
  EXPECT_EQ(capture.values("comp_data").size(), 6U);
  expect_stock(capture, "PPP Compressed Datagram", {}, "not frame.number in {5, 6}");
}

TEST(NoHarm, Wellfleet) {
  TestCapture capture(107);
  capture.add(hex("04 01 03 B0 F0 01 CC") + udp(text("wellfleet")) + hex("00"));
  expect_stock(capture, "Wellfleet Compression");
}

TEST(NoHarm, IpcompWithDeflate) {
  TestCapture capture(101);
  capture.add(ipv4(108, hex("11 00 0002 01 0800 F7FF") + udp_segment({})));
  expect_stock(capture, "IP Payload Compression");
}

TEST(NoHarm, WithOurProtocolsDisabled) {
  TestCapture capture(204);
  for (const auto& [direction, packet] :
       handshake(ppp::protocol::lcp, hex("11 04 05DC 1B 04 0F 01"), {})) {
    capture.add(addressed(packet), direction);
  }
  for (const auto& [direction, packet] : compressed_session("x"))
    capture.add(addressed(packet), direction);
  capture.add(hex("0F") + reading_packet("compact"));
  capture.add(hex("FF03 0021") + ipv4(108, hex("11 00 0003 C0 00")));
  expect_stock(capture, "PPP Compressed Datagram", {"--disable-protocol", "lowlink"});
  EXPECT_EQ(capture.values("comp_data", {"--disable-protocol", "lowlink.dcp"}).size(), 6U);
}

}  // namespace lowlink::test
