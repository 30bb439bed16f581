#include <gtest/gtest.h>

#include "core/check/internet_checksum.h"
#include "core/vj/vj_sender.h"
#include "tests/support/observer.h"

namespace lowlink::test {

class Rfc1144 : public testing::Test {
 protected:
  Rfc1144() { open_ipcp(hex("02 06 002D 03 01")); }

  void open_ipcp(const Bytes& option) {
    for (const auto& [direction, packet] : handshake(ppp::protocol::ipcp, option, option)) {
      link.packet(packet, direction);
    }
    link.take_packets();
  }

  // The next segment of a connection, with good checksums.
  Bytes segment(uint16_t port = 1024) {
    const Bytes data = text("0123456789");
    Bytes tcp;
    append_big_endian(tcp, port << 16 | 80, 4);
    append_big_endian(tcp, sequences[port] += data.size(), 4);
    append_big_endian(tcp, ack, 4);
    append(tcp, hex("5010"));
    append_big_endian(tcp, window, 2);
    const Bytes pseudo_header = slice(ipv4(6, {}), 12) + hex("0006 001E");
    append_big_endian(tcp, internet_checksum(word_sum(pseudo_header + tcp + data)), 2);
    return hex("0021") + ipv4(6, tcp + hex("0000") + data);
  }

  Bytes compress(const Bytes& packet, const vj::Lies& lies = {}) {
    const vj::SentPacket made = sender.send(slice(packet, 2), lies);
    return ppp::make_packet(made.form.protocol, made.information);
  }

  Bytes send(const Bytes& packet, const vj::Lies& lies = {}) {
    link.line(stuffed(addressed(compress(packet, lies))));
    return packet;
  }

  void send_damaged(const Bytes& packet) {
    Bytes line = stuffed(addressed(compress(packet)));
    *std::ranges::find(line, '9') = '8';
    link.line(line);
  }

  Observer link;
  vj::Sender sender;
  std::map<uint16_t, uint32_t> sequences;
  uint32_t ack = 1;
  uint16_t window = 0x1000;
};

TEST_F(Rfc1144, RebuildsEachConnectionFromItsOwnSlot) {
  Packets packets;
  for (const uint16_t port : {1, 1, 2, 1, 2, 2}) {
    ack += 300;
    window -= 7;
    packets.push_back(send(segment(port)));
  }
  EXPECT_EQ(link.take_packets(), packets);
  EXPECT_EQ(link.take_ids(), Ids{});
}

TEST_F(Rfc1144, AfterALineErrorPacketsAreDiscardedUntilOneNamesItsSlot) {
  Packets packets{send(segment())};
  send_damaged(segment());
  send(segment());
  send(segment());
  packets.push_back(send(segment(), {.uncompressed = true}));
  packets.push_back(send(segment()));
  EXPECT_EQ(link.take_packets(), packets);
  EXPECT_EQ(link.take_warnings(),
            (Ids{FindingId::hdlc_bad_fcs, FindingId::vj_discarded, FindingId::vj_discarded}));
}

TEST_F(Rfc1144, AfterALineErrorOnlyAGoodChecksumProvesASlot) {
  Packets packets{send(segment(1)), send(segment(2))};
  send_damaged(segment(2));
  link.take_ids();
  packets.push_back(send(segment(1)));
  EXPECT_EQ(link.take_ids(), Ids{FindingId::vj_header_in_doubt});
  send(segment(2));
  EXPECT_EQ(link.take_ids(), Ids{FindingId::vj_header_missing});
  EXPECT_EQ(link.take_packets(), packets);
}

// The lost packet takes from the window what it adds to the sum of the other fields.
TEST_F(Rfc1144, AGoodChecksumProvesNothingOnceTheWindowHasMadeUpForTheAck) {
  const auto trade = [this] {
    ack += 100;
    window -= 110;
    return segment(1);
  };
  const Packets packets{send(segment(1)), send(trade()), send(segment(2))};
  send_damaged(trade());
  send(trade(), {.slot = 0});
  EXPECT_EQ(link.take_packets(), packets);
}

TEST_F(Rfc1144, NorDoesItIfTheDamagedPacketChangedTheWindow) {
  const Packets packets{send(segment())};
  ack += 100;
  window -= 110;
  send_damaged(segment());
  send(segment(), {.slot = 0});
  EXPECT_EQ(link.take_packets(), packets);
}

TEST_F(Rfc1144, APacketThatTheCaptureCutShortGoesUpWithANote) {
  send(segment());
  link.take_packets();
  const Bytes packet = segment();
  const Bytes compressed = compress(packet);
  link.packet(slice(compressed, 0, compressed.size() - 4), sent, 4);
  EXPECT_EQ(link.take_packets(), Packets{slice(packet, 0, packet.size() - 4)});
  EXPECT_EQ(link.take_ids(), Ids{FindingId::vj_unchecked});
}

TEST_F(Rfc1144, ALossWithoutTraceShowsInTheTcpChecksum) {
  const Packets packets{send(segment())};
  compress(segment());
  send(segment());
  send(segment());
  EXPECT_EQ(link.take_packets(), packets);
  EXPECT_EQ(link.take_warnings(), Ids{FindingId::vj_bad_checksum});
}

TEST_F(Rfc1144, ReportsEachFaultOfThePacket) {
  const auto findings_of = [this](const Bytes& packet) {
    link.packet(packet);
    EXPECT_EQ(link.take_packets(), Packets{});
    return link.take_ids();
  };
  EXPECT_EQ(findings_of(hex("002D 40 02 0000")), Ids{FindingId::vj_bad_slot});
  EXPECT_EQ(findings_of(compress(segment(1), {.slot = 4})), Ids{FindingId::vj_bad_slot});
  EXPECT_EQ(findings_of(compress(segment(2), {.checksum_flips = 1})), Ids{FindingId::vj_malformed});
  EXPECT_EQ(findings_of(hex("002D 44 00 0000 00 01")), Ids{FindingId::vj_malformed});
}

TEST_F(Rfc1144, NeedsTheOptionOfIpcp) {
  open_ipcp({});
  const Packets packets{send(segment())};
  EXPECT_EQ(link.take_packets(), packets);
  EXPECT_EQ(link.take_ids(), Ids{FindingId::vj_not_negotiated});
}

}  // namespace lowlink::test
