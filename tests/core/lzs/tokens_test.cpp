#include "core/lzs/tokens.h"

#include <gtest/gtest.h>

#include "core/lzs/window.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

// Spaces are passed over, and zeros fill the last octet.
Bytes block_of(std::string bits) {
  std::erase(bits, ' ');
  Bytes block((bits.size() + 7) / 8);
  for (size_t i = 0; i < bits.size(); ++i) block[i / 8] |= (bits[i] - '0') << (7 - i % 8);
  return block;
}

void expect_string(uint16_t offset, size_t length, const std::string& bits) {
  lzs::TokenWriter writer;
  writer.string(offset, length);
  const Bytes block = writer.finish();
  EXPECT_EQ(block, block_of(bits)) << bits;
  const lzs::Token token = lzs::TokenReader(block, false).next();
  EXPECT_EQ(token.kind, lzs::Token::Kind::string);
  EXPECT_EQ(token.offset, offset);
  EXPECT_EQ(token.length, length);
  EXPECT_EQ(token.end_bit, bits.size() - std::count(bits.begin(), bits.end(), ' '));
}

}  // namespace

TEST(LzsTokens, Rfc1974LengthTable) {
  size_t length = 2;
  for (const std::string code :
       {"00",        "01",        "10",        "1100",           "1101",          "1110",
        "1111 0000", "1111 0001", "1111 0010", "1111 0011",      "1111 0100",     "1111 0101",
        "1111 0110", "1111 0111", "1111 1000", "1111 1001",      "1111 1010",     "1111 1011",
        "1111 1100", "1111 1101", "1111 1110", "1111 1111 0000", "1111 1111 0001"}) {
    expect_string(1, length++, "1 1 0000001 " + code);
  }
  expect_string(1, 38, "1 1 0000001 1111 1111 1111 0000");
}

TEST(LzsTokens, OffsetsFrom128TakeElevenBits) {
  expect_string(127, 2, "1 1 1111111 00");
  expect_string(128, 2, "1 0 00010000000 00");
  expect_string(2047, 2, "1 0 11111111111 00");
}

TEST(LzsTokens, RawByteEndMarkerAndPadding) {
  lzs::TokenWriter writer;
  writer.raw_byte(0xA5);
  writer.end_marker();
  const Bytes block = writer.finish(true);
  EXPECT_EQ(block, block_of("0 10100101 110000000 111111"));
  lzs::TokenReader reader(block, false);
  EXPECT_EQ(reader.next().raw_byte, 0xA5);
  EXPECT_EQ(reader.next().kind, lzs::Token::Kind::end_marker);
}

TEST(LzsTokens, AnOffsetOfZeroIsWrittenInElevenBits) {
  lzs::TokenWriter writer;
  writer.string(0, 2);
  EXPECT_EQ(lzs::TokenReader(writer.finish(), false).next().kind, lzs::Token::Kind::zero_offset);
}

TEST(LzsTokens, AnAppendedZeroCompletesTheEndMarker) {
  EXPECT_EQ(lzs::TokenReader(hex("c0"), false).next().kind, lzs::Token::Kind::cut_short);
  EXPECT_EQ(lzs::TokenReader(hex("c0"), true).next().kind, lzs::Token::Kind::end_marker);
}

TEST(LzsTokens, ALengthThatNeverEndsIsCutShortAndStaysSo) {
  const Bytes ones(1000, 0xFF);
  lzs::TokenReader reader(ones, false);
  EXPECT_EQ(reader.next().kind, lzs::Token::Kind::cut_short);
  EXPECT_EQ(reader.next().kind, lzs::Token::Kind::cut_short);
}

TEST(LzsWindow, KeepsAsMuchAsAnOffsetReaches) {
  std::mt19937 random(1);
  lzs::Window window;
  Bytes all;
  for (const size_t length : {0, 5, 2042, 1, 700, 5000, 0, 3}) {
    const Bytes more = random_octets(random, length);
    window.append(more);
    append(all, more);
    EXPECT_EQ(to_bytes(window.view()),
              to_bytes(ByteView(all).last(std::min<size_t>(all.size(), 2047))));
  }
}

}  // namespace lowlink::test
