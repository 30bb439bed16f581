// "Export displayed packets". Tunnels and circuits are exported in carriers_test.cpp.

#include <gtest/gtest.h>

#include "tests/plugin/test_capture.h"

namespace lowlink::test {

TEST(Export, KeepsNegotiationHistoryFragmentsAndTcpSegments) {
  const std::string demo = source_path("corpus/demo.pcapng");
  // The response is frame 29 of 33.
  EXPECT_EQ(expect_export_keeps(demo, "http", "http.response_for.uri"), 29U);
  expect_export_keeps(demo, "http", "http.request.uri");
  expect_export_keeps(case_path("mp-joined.pcap"), "http.file_data && tcp.port == 49156",
                      "http.file_data");
}

TEST(Export, KeepsTheNegotiationOfTheFraming) {
  expect_export_keeps(source_path("corpus/hdlc/conformant/no-fcs.pcapng"), "udp", "udp.payload");
}

TEST(Export, KeepsTheRecordsOfFramesThatAreCut) {
  Bytes line;
  for (int i = 0; i < 9; ++i) append(line, stuffed(addressed(reading_packet(std::to_string(i)))));
  TestCapture capture;
  for (size_t at = 0; at < line.size(); at += 50) capture.add(slice(line, at, at + 50));
  expect_export_keeps(capture.path(), R"(udp contains "#2" || udp contains "#7")", "udp.payload");
}

TEST(Export, KeepsTheOtherLinksOfABundle) {
  TestCapture capture(9);
  const auto options = [](const char* endpoint) {
    return hex("11 04 05DC 13 04 01") + hex(endpoint);
  };
  for (const uint32_t link : {0, 1}) {
    for (const auto& [direction, packet] :
         handshake(ppp::protocol::lcp, options("AA"), options("BB")))
      capture.add(packet, direction, link);
  }
  PerDirection<uint32_t> fragments;
  for (const auto& [direction, packet] : compressed_session("bundle")) {
    const uint32_t sequence = fragments[direction]++;
    capture.add(hex("003D C0") + number(sequence, 3) + packet, direction, sequence % 2);
  }
  expect_export_keeps(capture.path(), R"(udp contains "bundle4")", "udp.payload");
}

TEST(Export, LeavesOutOtherLinksAndWhatALinkWithoutStateHolds) {
  TestCapture capture;
  for (const auto& [direction, packet] : compressed_session("state")) {
    capture.add(stuffed(addressed(packet)), direction, 0);
    capture.add(stuffed(addressed(reading_packet("plain"))), direction, 1);
  }
  capture.add(stuffed(addressed(reading_packet("last"))), sent, 1);
  EXPECT_EQ(expect_export_keeps(capture.path(), R"(udp contains "state5")", "udp.payload"), 10U);
  EXPECT_EQ(expect_export_keeps(capture.path(), R"(udp contains "last")", "udp.payload"), 1U);
}

// The cap is far above the need, and far below what naming every earlier frame would take.
TEST(Export, ALongHistoryUnderACapOnTime) {
  constexpr int packets = 50'000;
  TestCapture capture(204);
  for (const auto& [direction, packet] : handshake(ppp::protocol::ccp, hex("170600000000"), {}))
    capture.add(packet, direction);
  const Bytes packet = hex("00FD E0") + lzs_block(hex("0023 00"));
  for (int i = 0; i < packets; ++i) capture.add(packet);
  const ScratchDir scratch;
  const std::string exported = scratch.write("exported.pcapng", "");
  const std::string path = capture.path();
  const Outcome outcome =
      run({"prlimit", "--cpu=30", binary_path("with-plugin"), "tshark", "-n", "-r", path, "-2",
           "-Y", "frame.number > " + std::to_string(packets), "-w", exported});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(frames_in(exported), 4U + packets);
}

}  // namespace lowlink::test
