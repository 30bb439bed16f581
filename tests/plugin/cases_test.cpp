// Small captures that are easy to misread.

#include <gtest/gtest.h>

#include <sstream>

#include "core/deflate/deflate_sender.h"
#include "tests/plugin/test_capture.h"

namespace lowlink::test {
namespace {

// A line for each frame that has a ping.
Values pings_in(const std::string& capture, const Arguments& more = {}) {
  const Arguments arguments{"-r", capture,  "-Y", "icmp",  "-T", "fields",    "-e", "frame.number",
                            "-e", "ip.src", "-e", "ip.id", "-e", "icmp.type", "-e", "icmp.seq"};
  return sorted(split(run_tshark(arguments + more).out, '\n'));
}

}  // namespace

TEST(NoDirection, ALostReplyMakesNoReplyARequest) {
  const Values truth = pings_in(case_path("ping-one-lost-reply.with-directions.pcapng"));
  for (const Arguments& passes : {Arguments{}, Arguments{"-2"}}) {
    const Values shown = pings_in(case_path("ping-one-lost-reply.pcap"), passes);
    EXPECT_TRUE(std::ranges::includes(truth, shown)) << testing::PrintToString(shown);
    // All before the loss. After it, each packet may be either end's.
    EXPECT_GE(shown.size(), 24U);
  }
}

TEST(NoDirection, EveryPingIsShownThoughItsReplyMirrorsIt) {
  const std::string capture = case_path("ping-mirrored-stac.pcap");
  Values types;
  for (int i = 0; i < 100; ++i) types = types + Values{"8", "0"};
  expect_in_every_pass(capture, "icmp.type", types);
  expect_in_every_pass(capture, "icmp.checksum.status", Values(types.size(), "1"));
  expect_in_every_pass(capture, "lowlink.finding", {});
  EXPECT_FALSE(field_values(capture, "lowlink.line.direction_inferred").empty());
}

TEST(HealthyLink, ATapMayRecordAnAckBeforeItsRequest) {
  for (const char* field : {"http.file_data", "tcp.checksum", "ip.id"}) {
    const Values in_true_order = field_values(case_path("ftdi-tap-true-order.pcap"), field);
    EXPECT_FALSE(in_true_order.empty());
    EXPECT_EQ(sorted(field_values(case_path("ftdi-tap.pcap"), field)), sorted(in_true_order));
    EXPECT_EQ(sorted(field_values(case_path("ftdi-tap.pcap"), field, {"-2"})),
              sorted(in_true_order));
  }
  expect_in_every_pass(case_path("ftdi-tap.pcap"), "lowlink.finding", {});
}

TEST(HealthyLink, AnOctetSynchronousLineEscapesNoControlCharacter) {
  const std::string capture = case_path("octet-sync.pcap");
  expect_in_every_pass(capture, "lowlink.finding", {});
  EXPECT_EQ(field_values(capture, "ppp.protocol").size(), 11U);
}

TEST(HealthyLink, APacketThatWiresharkHasNoDissectorForEntersDeflatesHistory) {
  TestCapture capture(204);
  for (const auto& [direction, packet] :
       handshake(ppp::protocol::ccp, hex("1A 04 7800"), hex("1A 04 7800"))) {
    capture.add(addressed(packet), direction);
  }
  deflate::Sender sender;
  const Bytes datagram = udp(text(reading("one")));
  sender.send(0x0201, datagram, {.compress = false});
  capture.add(hex("FF03 0201") + datagram);
  capture.add(hex("FF03 00FD") + sender.send(ppp::protocol::ipv4, datagram).value());
  EXPECT_EQ(capture.payloads(), Values{reading("one")});
  EXPECT_EQ(capture.values("lowlink.finding"), Values{});
}

TEST(HealthyLink, ANullFragmentIsNoPacket) {
  TestCapture capture(204);
  std::istringstream log(read_file(case_path("null-fragment.hex")));
  for (std::string direction, frame; log >> direction >> frame;) {
    capture.add(hex(frame), direction == "TX" ? sent : received);
  }
  expect_in_every_pass(capture.path(), "lowlink.finding", {});
  expect_in_every_pass(capture.path(), "frame.number", {"5", "6", "8"}, {"-Y", "ip"});
}

}  // namespace lowlink::test
