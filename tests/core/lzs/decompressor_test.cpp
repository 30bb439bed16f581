#include "core/lzs/decompressor.h"

#include <gtest/gtest.h>

#include "core/lzs/compressor.h"
#include "core/lzs/tokens.h"
#include "tests/core/reference/plain_codecs.h"
#include "tests/core/reference/shaped_octets.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

using enum lzs::Decompressed::Status;

// The raw byte "a", one string, and the end marker.
Bytes block_with(uint16_t offset, size_t length) {
  lzs::TokenWriter writer;
  writer.raw_byte('a');
  writer.string(offset, length);
  writer.end_marker();
  return writer.finish();
}

void expect_fault_at_the_string(const Bytes& block, lzs::Decompressed::Status status) {
  Bytes out = text("before");
  const lzs::Decompressed result = lzs::decompress(block, text("xy"), out);
  EXPECT_EQ(result.status, status);
  EXPECT_EQ(result.bit, 9U);
  EXPECT_EQ(out, text("beforea"));
}

}  // namespace

TEST(LzsDecompressor, AStringRunsFromTheHistoryIntoItself) {
  Bytes out;
  EXPECT_EQ(lzs::decompress(block_with(3, 7), text("xy"), out).status, ok);
  EXPECT_EQ(out, text("axyaxyax"));
}

TEST(LzsDecompressor, StopsAtTheTokenAtFault) {
  expect_fault_at_the_string(block_with(4, 2), offset_before_start);
  expect_fault_at_the_string(block_with(0, 2), zero_offset);
  expect_fault_at_the_string(block_with(1, 1000000), too_long);
}

TEST(LzsDecompressor, GivesExactlyTheLimit) {
  Bytes out;
  EXPECT_EQ(lzs::decompress(block_with(1, max_packet - 1), {}, out).status, ok);
  EXPECT_EQ(out, Bytes(max_packet, 'a'));
  expect_fault_at_the_string(block_with(1, max_packet), too_long);
}

TEST(LzsDecompressor, ReadsOneZeroPastTheBlockAndNoMore) {
  Bytes out;
  const lzs::Decompressed result = lzs::decompress(hex("c0"), {}, out);
  EXPECT_EQ(result.status, ok);
  EXPECT_EQ(result.bit, 9U);
  EXPECT_EQ(lzs::decompress({}, {}, out).status, no_end_marker);
}

TEST(LzsDecompressor, AgreesWithTokenByTokenDecodingOnGoodAndDamagedBlocks) {
  std::mt19937 random(1);
  for (unsigned round = 0; round < 1500; ++round) {
    const size_t length = round % 50 == 0 ? 20000 : round / 3;
    const Bytes stream = repetitive_octets(random, 2500 + length);
    const ByteView history = ByteView(stream).first(2500).last(random() % 2500);
    Bytes block;
    lzs::compress(ByteView(stream).last(length), history, lzs::Level::fast, block);
    if (round % 3 == 1) block[random() % block.size()] ^= 1 << round % 8;
    if (round % 7 == 1) block.resize(random() % block.size());
    const size_t limit = round % 4 == 0 ? random() % (length + 1) : max_packet;

    Bytes fast;
    Bytes slow;
    const lzs::Decompressed result = lzs::decompress(to_bytes(block), history, fast, limit);
    const lzs::Decompressed expected = plain::decompress(block, history, slow, limit);
    ASSERT_EQ(result.status, expected.status) << round;
    ASSERT_EQ(result.bit, expected.bit) << round;
    ASSERT_EQ(fast, slow) << round;
  }
}

}  // namespace lowlink::test
