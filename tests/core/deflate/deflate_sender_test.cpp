#include "core/deflate/deflate_sender.h"

#include <gtest/gtest.h>

#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

constexpr uint16_t ip_number = ppp::protocol::ipv4;

// Eight octets that do not shrink alone.
Bytes eight_letters() {
  return text("abcdefgh");
}

// One block of fixed codes: 21 and 'a' as literals, and the start of the flush.
TEST(DeflateSender, SendsANumberThenFlushedBlocksOfAOneOctetProtocolField) {
  deflate::Sender sender({}, {.compress_always = true});
  EXPECT_EQ(sender.send(ip_number, text("a")), hex("0000 524c0400"));
  EXPECT_EQ(sender.send(0x0201, {}), hex("0001 62620400"));
}

TEST(DeflateSender, APacketThatDoesNotShrinkStillEntersTheHistoryAndTakesANumber) {
  deflate::Sender sender;
  EXPECT_EQ(sender.send(ip_number, eight_letters()), std::nullopt);
  EXPECT_EQ(sender.send(ip_number, eight_letters()), hex("0001 5284310000"));
}

TEST(DeflateSender, SoDoesOneThatIsNotToBeCompressedOrExceedsTheMru) {
  deflate::Sender sender({}, {.max_information = 10});
  EXPECT_EQ(sender.send(ip_number, Bytes(40), {.compress = false}), std::nullopt);
  EXPECT_EQ(sender.send(ip_number, eight_letters() + Bytes(40)), std::nullopt);
  EXPECT_TRUE(starts_with(sender.send(ip_number, Bytes(40)).value_or(Bytes{}), {0x00, 0x02}));
}

TEST(DeflateSender, ControlAndCompressedPacketsPassBy) {
  deflate::Sender sender({}, {.compress_always = true});
  for (const uint16_t protocol : {0xC021, 0x4021, 0x00FD, 0x00FB}) {
    EXPECT_EQ(sender.send(protocol, Bytes(40)), std::nullopt);
  }
  EXPECT_EQ(sender.send(ip_number, text("a")), hex("0000 524c0400"));
}

TEST(DeflateSender, AResetClearsTheHistoryAndTheNumber) {
  deflate::Sender sender;
  sender.send(ip_number, eight_letters());
  sender.reset();
  EXPECT_EQ(sender.send(ip_number, eight_letters()), std::nullopt);
  EXPECT_EQ(sender.send(ip_number, eight_letters()), hex("0001 5284310000"));
}

TEST(DeflateSender, ReachesNoFurtherBackThanItsWindow) {
  const auto repeats_from_afar = [](unsigned window_bits) {
    std::mt19937 random(1);
    const Bytes noise = random_octets(random, 256);
    deflate::Sender sender({window_bits});
    sender.send(ip_number, noise);
    return sender.send(ip_number, noise).has_value();
  };
  EXPECT_FALSE(repeats_from_afar(8));
  EXPECT_TRUE(repeats_from_afar(10));
}

TEST(DeflateSender, GoesOnAsIfItHadNotLied) {
  deflate::Sender sender;
  EXPECT_EQ(sender.send(ip_number, eight_letters(), {.sequence = 0x1234, .block = hex("06")}),
            hex("1234 06"));
  EXPECT_EQ(sender.send(ip_number, eight_letters()), hex("0001 5284310000"));
  EXPECT_TRUE(sender.send(ppp::protocol::lcp, {}, {.compress = true}));
}

}  // namespace
}  // namespace lowlink::test
