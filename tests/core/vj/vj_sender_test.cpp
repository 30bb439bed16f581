#include "core/vj/vj_sender.h"

#include <gtest/gtest.h>

#include "core/check/internet_checksum.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

// The TCP checksum is ABCD throughout, since the sender only copies it.
struct SegmentToSend {
  uint16_t id = 1;
  uint32_t sequence = 1000;
  uint32_t ack = 2000;
  uint8_t flags = 0x10;
  uint16_t window = 0x1000;
  uint16_t urgent = 0;
  uint16_t port = 1024;
  uint16_t fragment = 0;
  uint8_t time_to_live = 64;
  uint8_t protocol = 6;
  Bytes options;
  Bytes data = text("hi");

  Bytes octets() const {
    Bytes packet = hex("4500");
    append_big_endian(packet, 40 + options.size() + data.size(), 2);
    append_big_endian(packet, id, 2);
    append_big_endian(packet, fragment, 2);
    append(packet, Bytes{time_to_live, protocol});
    const Bytes addresses = hex("0a000001 0a000002");
    append_big_endian(packet, internet_checksum(word_sum(packet + addresses)), 2);
    append(packet, addresses);
    append_big_endian(packet, port << 16 | 80, 4);
    append_big_endian(packet, sequence, 4);
    append_big_endian(packet, ack, 4);
    append_big_endian(packet, (20 + options.size()) / 4 << 12 | flags, 2);
    append_big_endian(packet, window, 2);
    append(packet, hex("abcd"));
    append_big_endian(packet, urgent, 2);
    return packet + options + data;
  }
};

// With its protocol field, of one octet.
Bytes sent_by(vj::Sender& sender, const SegmentToSend& segment, const vj::Lies& lies = {}) {
  const vj::SentPacket sent = sender.send(segment.octets(), lies);
  return ppp::make_packet(sent.form.protocol, sent.information, true);
}

Bytes sent_after(const SegmentToSend& first, const SegmentToSend& second,
                 const vj::Lies& lies = {}) {
  vj::Sender sender;
  sent_by(sender, first);
  return sent_by(sender, second, lies);
}

TEST(VjSender, AConnectionsFirstPacketHasItsSlotInPlaceOfTheIpProtocol) {
  EXPECT_EQ(sent_after({.port = 1025}, {}),
            hex("2f 4500002a 00010000 400166cb 0a000001 0a000002"
                "04000050 000003e8 000007d0 50101000 abcd0000 6869"));
}

TEST(VjSender, TheSpecialCasesHaveNoFields) {
  EXPECT_EQ(sent_after({}, {.id = 2, .sequence = 1002}), hex("2d 0f abcd 6869"));
  EXPECT_EQ(sent_after({}, {.id = 2, .sequence = 1002, .ack = 2002, .flags = 0x18}),
            hex("2d 1b abcd 6869"));
}

TEST(VjSender, FieldsComeInTheOrderUrgentWindowAckSequenceId) {
  EXPECT_EQ(sent_after({}, {.id = 1, .sequence = 1256, .ack = 2255, .window = 0x0FFF}),
            hex("2d 2e abcd 00ffff ff 000100 000000 6869"));
  EXPECT_EQ(sent_after({}, {.id = 5, .ack = 2003, .flags = 0x30, .window = 0x1002}),
            hex("2d 27 abcd 000000 02 03 04 6869"));
}

TEST(VjSender, DataAfterABareAckNeedsNoChange) {
  EXPECT_EQ(sent_after({.data = {}}, {.id = 2}), hex("2d 00 abcd 6869"));
}

TEST(VjSender, NoSpecialCaseFollowsAnUrgentPacket) {
  EXPECT_EQ(sent_after({.flags = 0x30}, {.id = 2, .sequence = 1002}), hex("2d 08 abcd 02 6869"));
}

TEST(VjSender, WhatTheMaskCannotSayGoesUncompressed) {
  const std::vector<SegmentToSend> seconds{
      {},  // a retransmission
      {.sequence = 999},
      {.sequence = 1000 + 65536},
      {.ack = 1999},
      {.sequence = 1002, .flags = 0x50},
      {.sequence = 1002, .urgent = 1},
      {.sequence = 1002, .fragment = 0x4000},
      {.sequence = 1002, .time_to_live = 63},
      {.sequence = 1002, .options = hex("01010101")},
      // These two would have the masks of the special cases.
      {.sequence = 1001, .flags = 0x30, .window = 1},
      {.sequence = 1001, .ack = 2001, .flags = 0x30, .window = 1},
  };
  for (const SegmentToSend& second : seconds) {
    EXPECT_EQ(sent_after({}, second)[0], 0x2F) << &second - seconds.data();
  }
}

TEST(VjSender, AllButWholePacketsOfAnOpenConnectionGoAsIp) {
  const Bytes whole = SegmentToSend{}.octets();
  std::vector<Bytes> packets{whole + hex("00"), whole};
  packets.back()[10] ^= 1;  // the IP checksum
  for (size_t size = 0; size < whole.size(); ++size) {
    packets.emplace_back(whole.begin(), whole.begin() + size);
  }
  for (const SegmentToSend& segment : std::vector<SegmentToSend>{{.flags = 0x12},
                                                                 {.flags = 0x11},
                                                                 {.flags = 0x14},
                                                                 {.flags = 0x00},
                                                                 {.fragment = 0x2000},
                                                                 {.protocol = 17}}) {
    packets.push_back(segment.octets());
  }
  for (const Bytes& packet : packets) {
    const vj::SentPacket sent = vj::Sender().send(packet);
    EXPECT_EQ(sent.form.protocol, 0x21);
    EXPECT_EQ(sent.information, packet);
  }
}

TEST(VjSender, NamesTheSlotWhenItChangesOrMayNotBeOmitted) {
  vj::Sender sender;
  sent_by(sender, {});
  sent_by(sender, {.port = 1025});
  EXPECT_EQ(sent_by(sender, {.id = 2, .sequence = 1002}), hex("2d 4f 00 abcd 6869"));
  EXPECT_EQ(sent_by(sender, {.id = 3, .sequence = 1004}), hex("2d 0f abcd 6869"));

  vj::Sender naming({.may_omit_slot = false});
  sent_by(naming, {});
  EXPECT_EQ(sent_by(naming, {.id = 2, .sequence = 1002}), hex("2d 4f 00 abcd 6869"));
}

TEST(VjSender, ReusesTheLeastRecentlyUsedSlot) {
  vj::Sender sender({.max_slot = 1});
  for (const uint16_t port : {1, 2, 1}) sent_by(sender, {.port = port});
  const vj::Form form = sender.form_of(SegmentToSend{.sequence = 1002, .port = 3}.octets());
  EXPECT_EQ(form.protocol, 0x2F);
  EXPECT_EQ(form.slot, 1);
}

TEST(VjSender, ARefreshLastsForOnePacket) {
  vj::Sender sender;
  sent_by(sender, {});
  sender.refresh();
  EXPECT_EQ(sent_by(sender, {.sequence = 1002})[0], 0x2F);
  EXPECT_EQ(sent_by(sender, {.sequence = 1004})[0], 0x2D);
}

TEST(VjSender, CanLieInEachField) {
  const SegmentToSend next{.id = 2, .sequence = 1002};
  EXPECT_EQ(
      sent_after({}, next,
                 {.slot = 9, .mask_flips = 0x80, .checksum_flips = 0x0101, .deltas = hex("77")}),
      hex("2d cf 09 aacc 77 6869"));
  EXPECT_EQ(sent_after({}, next, {.uncompressed = true, .slot = 9, .checksum_flips = 0x0101}),
            hex("2f 4500002a 00020000 400967cb 0a000001 0a000002"
                "04000050 000003ea 000007d0 50101000 abcd0000 6869"));
}

}  // namespace
}  // namespace lowlink::test
