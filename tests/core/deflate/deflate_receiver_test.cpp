#include <gtest/gtest.h>

#include "core/deflate/deflate_sender.h"
#include "tests/support/observer.h"

namespace lowlink::test {

class Rfc1979 : public testing::Test {
 protected:
  Rfc1979() { link.open_ccp(hex("1A 04 78 00")); }

  static Bytes reading(int number) {
    return udp_packet("the temperature in the boiler room is " + std::to_string(number));
  }

  Bytes compress(const Bytes& packet) {
    return sender.send(ppp::protocol::ipv4, slice(packet, 2), {.compress = true}).value();
  }

  void reset() {
    link.packet(control(ppp::protocol::ccp, ppp::Code::reset_request, {}), received);
    sender.reset();
    link.packet(control(ppp::protocol::ccp, ppp::Code::reset_ack, {}), sent);
  }

  Observer link;
  deflate::Sender sender;
};

// A stored block of three octets, and the start of the empty one that a flush adds.
TEST_F(Rfc1979, TheReceiverAddsTheLastFourOctetsOfTheFlush) {
  link.compressed(hex("0000 00 0300 FCFF 21 AABB 00"));
  EXPECT_EQ(link.take_packets(), Packets{hex("0021 AABB")});
  EXPECT_EQ(link.take_ids(), Ids{});
}

TEST_F(Rfc1979, AnUncompressedPacketEntersTheHistoryAndTakesANumber) {
  link.compressed(compress(reading(0)));
  const Bytes plain = udp_packet("what only the uncompressed packet has said");
  EXPECT_FALSE(sender.send(ppp::protocol::ipv4, slice(plain, 2), {.compress = false}));
  link.packet(plain);
  const Bytes copy = compress(plain);
  EXPECT_EQ(slice(copy, 0, 2), hex("0002"));
  EXPECT_LT(copy.size(), 12U);
  link.compressed(copy);
  EXPECT_EQ(link.take_packets(), (Packets{reading(0), plain, plain}));
  EXPECT_EQ(link.take_ids(), Ids{});
}

TEST_F(Rfc1979, AfterAGapDataIsDiscardedUntilTheResetAck) {
  link.compressed(compress(reading(0)));
  compress(reading(1));
  link.compressed(compress(reading(2)));
  link.compressed(compress(reading(3)));
  reset();
  link.compressed(compress(reading(4)));
  EXPECT_EQ(link.take_packets(), (Packets{reading(0), reading(4)}));
  EXPECT_EQ(link.take_warnings(),
            (Ids{FindingId::deflate_sequence_gap, FindingId::deflate_discarded}));
}

TEST_F(Rfc1979, ReportsEachFaultOfThePacket) {
  const auto findings_of = [this](const Bytes& information) {
    link.compressed(information);
    reset();
    EXPECT_EQ(link.take_packets(), Packets{});
    return link.take_ids();
  };
  EXPECT_EQ(findings_of(hex("0000")), Ids{FindingId::deflate_truncated});
  // A block of the reserved type, a final block, and a stored block that ends early.
  for (const char* data : {"06", "01 0100 FEFF 21", "00 0900 F6FF 21"}) {
    EXPECT_EQ(findings_of(hex("0000") + hex(data)), Ids{FindingId::deflate_bad_data}) << data;
  }
  EXPECT_EQ(findings_of(compress(hex("0021") + Bytes(70'000, 'a'))),
            Ids{FindingId::deflate_too_long});
}

TEST_F(Rfc1979, APacketThatCopiesFromOneCutShortIsNotHandedUp) {
  const Bytes first = compress(reading(0));
  link.compressed(slice(first, 0, 20), sent, first.size() - 20);
  link.take_ids();
  link.compressed(compress(reading(1)));
  EXPECT_EQ(link.take_packets(), Packets{});
  EXPECT_EQ(link.take_ids(), Ids{FindingId::deflate_history_missing});
}

TEST_F(Rfc1979, IsInferredWithoutANegotiation) {
  Observer late;
  for (int i = 0; i < 3; ++i) late.compressed(compress(reading(i)));
  EXPECT_EQ(late.take_packets(), (Packets{reading(0), reading(1), reading(2)}));
  EXPECT_EQ(late.take_warnings(), Ids{});
}

TEST_F(Rfc1979, ACaptureOfOneDirectionCountsThePacketsBeforeTheFirstCompressedOne) {
  Observer one_way;
  for (const ppp::Code code : {ppp::Code::configure_request, ppp::Code::configure_ack}) {
    one_way.packet(control(ppp::protocol::ccp, code, hex("1A 04 78 00")));
  }
  for (int i = 0; i < 100; ++i) {
    sender.send(ppp::protocol::ipv4, slice(reading(i), 2), {.compress = false});
    const size_t missing = i == 0 ? 10 : 0;
    one_way.packet(slice(reading(i), 0, reading(i).size() - missing), sent, missing);
  }
  one_way.take_packets();
  one_way.compressed(compress(reading(99)));
  EXPECT_EQ(one_way.take_packets(), Packets{reading(99)});
  EXPECT_EQ(one_way.take_warnings(), Ids{});
}

TEST_F(Rfc1979, ATapMayRecordAnOldPacketAfterThePeerHasStartedAnew) {
  const auto restart = [this](Direction direction) {
    for (const ppp::Code code : {ppp::Code::configure_request, ppp::Code::configure_ack}) {
      link.packet(control(ppp::protocol::ccp, code, hex("1A 04 78 00"), 2), direction);
    }
  };
  link.compressed(compress(reading(0)));
  const Bytes old = compress(reading(1));
  restart(received);
  sender = deflate::Sender();
  link.compressed(compress(reading(2)), received);
  link.compressed(old);
  restart(sent);
  sender = deflate::Sender();
  link.compressed(compress(reading(3)));
  EXPECT_EQ(link.take_packets(), (Packets{reading(0), reading(2), reading(3)}));
  EXPECT_EQ(link.take_ids(), Ids{FindingId::compression_crossed_restart});
}

TEST_F(Rfc1979, WithoutDirectionAPacketDuringARestartMayHaveCrossedIt) {
  link.packet(control(ppp::protocol::ccp, ppp::Code::configure_request, hex("1A 04 78 00"), 2),
              std::nullopt);
  link.compressed(compress(reading(0)), std::nullopt);
  EXPECT_EQ(link.take_ids(), Ids{FindingId::compression_crossed_restart});
}

TEST_F(Rfc1979, ATapMayRecordTheResetAckBeforeItsRequest) {
  compress(reading(0));
  link.compressed(compress(reading(1)));
  sender.reset();
  link.packet(control(ppp::protocol::ccp, ppp::Code::reset_ack, {}), sent);
  link.packet(control(ppp::protocol::ccp, ppp::Code::reset_request, {}), received);
  for (int i = 2; i < 5; ++i, link.now += 5 * nanoseconds_per_second) {
    link.compressed(compress(reading(i)));
  }
  EXPECT_EQ(link.take_packets(), (Packets{reading(2), reading(3), reading(4)}));
  EXPECT_EQ(link.take_warnings(), Ids{FindingId::deflate_sequence_gap});
}

}  // namespace lowlink::test
