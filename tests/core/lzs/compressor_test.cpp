#include "core/lzs/compressor.h"

#include <gtest/gtest.h>

#include "tests/core/reference/plain_codecs.h"
#include "tests/core/reference/shaped_octets.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

using lzs::Level;

// Checks the block against the plain decoder on the way.
size_t compressed_bits(ByteView plaintext, ByteView history, Level level) {
  Bytes block;
  lzs::compress(plaintext, history, level, block);
  Bytes out;
  const lzs::Decompressed result = plain::decompress(block, history, out, plaintext.size());
  EXPECT_EQ(result.status, lzs::Decompressed::Status::ok);
  EXPECT_TRUE(out == to_bytes(plaintext));
  EXPECT_EQ(block.size(), (result.bit + 7) / 8);
  EXPECT_EQ(block.back() & ((1 << (8 * block.size() - result.bit)) - 1), 0);
  return result.bit;
}

}  // namespace

TEST(LzsCompressor, BestIsTheShortestParseAndFastIsAValidOne) {
  std::mt19937 random(1);
  for (size_t length = 0; length < 260; ++length) {
    const size_t before = length % 8 == 0 ? random() % 2400 : random() % 150;
    const Bytes stream = repetitive_octets(random, before + length);
    const ByteView history = ByteView(stream).first(before);
    const ByteView plaintext = ByteView(stream).last(length);
    const size_t fewest = plain::fewest_lzs_bits(plaintext, history);
    ASSERT_EQ(compressed_bits(plaintext, history, Level::best), fewest) << length;
    ASSERT_GE(compressed_bits(plaintext, history, Level::fast), fewest) << length;
  }
}

TEST(LzsCompressor, ReachesBack2047OctetsAndNoFurther) {
  const Bytes phrase = text("abcdefg");
  for (const Level level : {Level::fast, Level::best}) {
    EXPECT_EQ(compressed_bits(phrase, phrase + Bytes(2040), level), 13U + 4 + 9);
    EXPECT_EQ(compressed_bits(phrase, phrase + Bytes(2041), level), 7U * 9 + 9);
  }
}

TEST(LzsCompressor, ExpandsByAnEighthAtWorst) {
  std::mt19937 random(1);
  for (const Level level : {Level::fast, Level::best}) {
    EXPECT_LE(compressed_bits(random_octets(random, 1500), {}, level), 1500U * 9 + 9);
  }
}

TEST(LzsCompressor, TakesInputBeyondSixteenBitPositionsAndLengths) {
  std::mt19937 random(1);
  const Bytes phrases = repetitive_octets(random, 70000);
  for (const Level level : {Level::fast, Level::best}) {
    EXPECT_LT(compressed_bits(phrases + phrases, {}, level),
              2 * compressed_bits(phrases, {}, level) + 99);
    EXPECT_LT(compressed_bits(Bytes(140000), {}, level), 140000U * 4 / 15 + 99);
  }
}

}  // namespace lowlink::test
