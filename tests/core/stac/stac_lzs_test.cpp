#include <gtest/gtest.h>

#include "core/stac/stac_sender.h"
#include "tests/support/observer.h"

namespace lowlink::test {

class Rfc1974 : public testing::Test {
 protected:
  void send(const char* header) { link.compressed(hex(header) + block); }
  void reset(ppp::Code code, uint8_t identifier, const char* data = "0001") {
    link.packet(control(ppp::protocol::ccp, code, hex(data), identifier),
                code == ppp::Code::reset_request ? received : sent);
  }

  Observer link;
  // Its IP checksum is bad, which draws a note where the format has no sequence number or CRC.
  const Bytes plaintext = hex("0021") + Bytes(20, 'A');
  const Bytes block = lzs_block(plaintext);
};

TEST_F(Rfc1974, WithoutACheckOnlyAChecksumInsideShowsALoss) {
  const stac::Format format{1, stac::CheckMode::none};
  link.open_ccp(compression::write_option(format));
  stac::Sender sender(format);
  link.compressed(sender.send(udp_packet(Bytes(40, 'a'))).value());
  sender.send(udp_packet(text("0123456789") + Bytes(30, 'b')));
  link.compressed(sender.send(udp_packet(text("0123456789") + Bytes(30, 'c'))).value());
  EXPECT_EQ(link.take_ids(), Ids{FindingId::compression_history_in_doubt});
}

TEST_F(Rfc1974, TheCheckComesBeforeTheData) {
  const auto header_in = [&](stac::Format format) {
    const Bytes packet = stac::Sender(format).send(plaintext, format.history_count).value();
    link.open_ccp(compression::write_option(format));
    link.compressed(packet);
    EXPECT_EQ(link.take_packets(), Packets{plaintext});
    return slice(packet, 0, packet.size() - block.size());
  };
  EXPECT_EQ(header_in({0, stac::CheckMode::none}), Bytes{});
  EXPECT_EQ(header_in({1, stac::CheckMode::lcb}), hex("DE"));
  EXPECT_EQ(header_in({1, stac::CheckMode::crc}), slice(with_fcs(plaintext), plaintext.size()));
  EXPECT_EQ(header_in({255, stac::CheckMode::sequence}), hex("FF 01"));
  EXPECT_EQ(header_in({256, stac::CheckMode::sequence}), hex("0100 01"));
  EXPECT_EQ(header_in({1, stac::CheckMode::extended}), hex("2000"));
  EXPECT_EQ(link.take_ids(), Ids(2, FindingId::compression_history_in_doubt));
}

TEST_F(Rfc1974, FollowsTheSynchronizationExample) {
  link.open_ccp(hex("11 05 0001 03"));
  std::vector<int> forwarded;
  const auto sequence = [&](uint8_t number) {
    link.compressed(Bytes{number} + block);
    if (!link.take_packets().empty() && number > 100) forwarded.push_back(number);
  };
  for (uint8_t number = 1; number <= 102; ++number) sequence(number);
  sequence(104);
  sequence(105);
  reset(ppp::Code::reset_request, 200);
  reset(ppp::Code::reset_ack, 200);
  sequence(107);
  reset(ppp::Code::reset_request, 201);
  sequence(108);
  sequence(109);
  reset(ppp::Code::reset_ack, 201);
  sequence(110);
  sequence(111);
  EXPECT_EQ(forwarded, (std::vector{101, 102, 110, 111}));
  EXPECT_EQ(link.take_ids(), (Ids{FindingId::stac_sequence_gap, FindingId::stac_discarded,
                                  FindingId::stac_sequence_gap, FindingId::stac_discarded,
                                  FindingId::stac_discarded}));
}

TEST_F(Rfc1974, OnlyTheMatchingResetAckEndsAFailure) {
  link.open_ccp(hex("11 05 0001 01"));
  send("00");
  reset(ppp::Code::reset_request, 7);
  reset(ppp::Code::reset_ack, 6);
  reset(ppp::Code::reset_ack, 7, "0002");
  send("DE");
  reset(ppp::Code::reset_ack, 7);
  send("DE");
  EXPECT_EQ(link.take_ids(), (Ids{FindingId::stac_bad_lcb, FindingId::stac_reset_ack_mismatch,
                                  FindingId::stac_bad_reset, FindingId::stac_discarded,
                                  FindingId::compression_history_in_doubt}));
  EXPECT_EQ(link.take_packets(), Packets{plaintext});
}

TEST_F(Rfc1974, ReportsEachFaultOfTheHeader) {
  link.open_ccp(hex("11 05 0002 02"));
  link.compressed(hex("01 00"));
  send("03 0000");
  send("01 0000");
  EXPECT_EQ(link.take_ids(),
            (Ids{FindingId::stac_truncated, FindingId::stac_bad_history, FindingId::stac_bad_crc}));
}

TEST_F(Rfc1974, ExtendedModeAnswersWithTheFlushedBit) {
  link.open_ccp(hex("11 05 0001 04"));
  send("2001");
  reset(ppp::Code::reset_request, 1, "");
  send("2002");
  send("AFFF");
  send("2000");
  link.compressed(hex("8001") + plaintext);
  EXPECT_EQ(link.take_ids(), (Ids{FindingId::stac_sequence_gap, FindingId::stac_discarded}));
  EXPECT_EQ(link.take_packets(), Packets(3, plaintext));
}

TEST_F(Rfc1974, ExtendedModeHasRulesOfItsOwn) {
  link.open_ccp(hex("11 05 0001 04"));
  send("7000");
  send("A001");
  link.compressed(hex("0002") + plaintext);
  link.compressed(hex("8003 21 41"));
  link.compressed(hex("2004") + lzs_block(hex("0021 41")));
  const Bytes ends_in_zero = lzs_block(hex("0021 4142") + Bytes(20, 0x42));
  ASSERT_EQ(ends_in_zero.back(), 0);
  link.compressed(hex("2005") + slice(ends_in_zero, 0, ends_in_zero.size() - 1));
  EXPECT_EQ(link.take_ids(),
            (Ids{FindingId::stac_unused_bits, FindingId::stac_unrequested_flush,
                 FindingId::stac_missing_flush, FindingId::stac_extended_pfc,
                 FindingId::stac_extended_expansion, FindingId::stac_extended_zero_deleted}));
  EXPECT_EQ(link.take_packets().size(), 6U);
}

TEST_F(Rfc1974, RunsOnOneLinkOfABundleAndWithoutCcp) {
  for (const auto& [direction, packet] :
       handshake(ppp::protocol::link_ccp, hex("1105000103"), {})) {
    link.packet(packet, direction);
  }
  link.packet(hex("00FB 01") + block);
  link.packet(hex("4021") + block);
  EXPECT_EQ(link.take_packets(), Packets(2, plaintext));
  EXPECT_EQ(link.take_ids(), Ids{FindingId::compression_history_in_doubt});
}

TEST(Ascend, ItsLengthIsChecked) {
  Observer link;
  link.open_ccp(hex("11 06 0001 01 03"));
  const Bytes datagram = udp(text("ascend"));
  stac::AscendSender sender;
  link.compressed(sender.send(ppp::protocol::ipv4, datagram));
  link.compressed(sender.send(ppp::protocol::ipv4, datagram, {}, 9));
  EXPECT_EQ(link.take_packets(), Packets{hex("0021") + datagram});
  EXPECT_EQ(link.take_ids(), Ids{FindingId::stac_bad_length});
}

// The shape of the one real trace: no negotiation, a late start, multilink, VJ, cut at 128 octets.
TEST(Ascend, ALateMultilinkTraceCutAt128OctetsOpens) {
  std::mt19937 random(5);
  Observer link;
  stac::AscendSender sender;
  multilink::Sender fragments(false);
  size_t opened = 0;
  for (int i = 0; i < 60; ++i) {
    const Bytes information = telemetry(random) + telemetry(random);
    Bytes packet = hex("3D");
    fragments.next_header(0, true, true).append_to(packet);
    packet = packet + hex("FD") + sender.send(ppp::protocol::vj_compressed, information);
    if (i < 20) continue;
    link.packet(slice(packet, 0, 128), sent, packet.size() - std::min<size_t>(packet.size(), 128));
    if (!link.last_compressed) continue;
    ++opened;
    const lzs::Plaintext& plaintext =
        link.last_compressed->reading.value().result.plaintext.value();
    lzs::Plaintext agreed = plaintext;
    agreed.keep_common({slice(information, 0, plaintext.octets.size())});
    EXPECT_EQ(agreed.known_octets(), plaintext.known_octets());
  }
  EXPECT_GE(opened, 37U);
  EXPECT_EQ(link.take_warnings(), Ids{});
}

}  // namespace lowlink::test
