// Each limit gives one finding, and the next good packet decodes. The caps are far above the need:
// they are there to catch work or memory without bound.

#include <gtest/gtest.h>

#include "core/dcp/dcp_sender.h"
#include "core/fse/fse_sender.h"
#include "tests/plugin/test_capture.h"

namespace lowlink::test {

TEST(Limits, EachGivesItsFindingUnderACapOnMemoryAndTime) {
  TestCapture capture;
  const auto send = [&capture](const Bytes& content) { capture.add(stuffed(content)); };
  const Bytes lcp = write_options(
      ppp::LcpOptions{.mrru = 1500, .header_format = {{ppp::HeaderCode::compact_basic, 1}}});
  for (const auto& [protocol, options] :
       {std::pair{ppp::protocol::lcp, lcp}, {ppp::protocol::ccp, hex("17 06 0000 00 00")}}) {
    for (const auto& [direction, packet] : handshake(protocol, options, options)) {
      capture.add(stuffed(addressed(packet)), direction);
    }
  }
  const Bytes good = addressed(reading_packet("good"));

  for (int i = 0; i < 100; ++i) capture.add(Bytes(60'000, 0xA5));
  send(good);

  fse::Sender fragments;
  for (int i = 0; i < 1000; ++i) {
    Bytes frame;
    fse::append_fragment(frame, fragments.next_header(0, false, i > 0), Bytes(1000, 0x21), true);
    send(frame);
  }
  send(good);

  lzs::TokenWriter million;
  million.raw_byte(0x21);
  million.string(1, 1'000'000);
  million.end_marker();
  send(hex("FF03 00FD E0") + million.finish());
  send(good);

  Bytes nested = reading_packet("nested");
  for (int i = 0; i < 20; ++i) nested = hex("00FD E0") + lzs_block(nested);
  send(addressed(nested));
  send(good);

  const Outcome outcome =
      run({"prlimit", "--data=1000000000", "--cpu=30", binary_path("with-plugin"), "tshark", "-n",
           "-r", capture.path(), "-Y", "lowlink.finding || udp", "-T", "fields", "-e",
           "lowlink.finding", "-e", "udp.port"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  std::string expected;
  for (const char* finding :
       {"hdlc.too_long", "fse.too_long", "lzs.too_long", "compression.nested"}) {
    expected += std::string(finding) + "\t\n\t40000,40000\n";
  }
  EXPECT_EQ(outcome.out, expected);
}

}  // namespace lowlink::test
