#include "core/hdlc/bit_stuffing.h"

#include <gtest/gtest.h>

#include "core/base/limits.h"
#include "tests/core/reference/plain_codecs.h"
#include "tests/core/reference/shaped_octets.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

using hdlc::BitFrame;
using enum BitFrame::Ending;

const std::string flag_bits = "01111110";

std::string sent_bits(hdlc::BitStuffer& stuffer) {
  const unsigned padding = 8 - stuffer.pending_bits();
  stuffer.ones(padding);
  Bytes line;
  stuffer.take(line);
  return plain::bits_of(line).substr(0, 8 * line.size() - padding);
}

std::vector<BitFrame> frames_in(ByteView line, size_t cut_every) {
  hdlc::BitUnstuffer unstuffer;
  std::vector<BitFrame> frames;
  for (size_t at = 0; at < line.size(); at += cut_every) {
    unstuffer.feed(line.subspan(at, std::min(cut_every, line.size() - at)), frames);
  }
  return frames;
}

std::vector<BitFrame> frames_in(const std::string& bits) {
  return frames_in(plain::octets_of(bits), bits.size());
}

std::string summary(const Bytes& octets, size_t spare, BitFrame::Ending ending, size_t first_bit,
                    size_t end_bit) {
  return (testing::Message() << to_hex(octets) << '+' << spare << ' ' << static_cast<int>(ending)
                             << ' ' << first_bit << '-' << end_bit << '\n')
      .GetString();
}

// The frames and aborts of a line, found by searching it as text.
std::string search_for_frames(const std::string& line) {
  std::string found;
  for (size_t open = line.find(flag_bits); open != std::string::npos;
       open = line.find(flag_bits, open + 1)) {
    const size_t first = open + 8;
    const size_t six_ones = line.find("111111", first);
    if (six_ones == std::string::npos || six_ones + 6 == line.size()) break;
    if (six_ones <= first + 1) continue;
    const bool aborted = line[six_ones + 6] == '1';
    std::string data;
    for (size_t i = first; i < (aborted ? six_ones : six_ones - 1); ++i) {
      if (i < first + 5 || line.compare(i - 5, 5, "11111") != 0) data += line[i];
    }
    found += summary(plain::octets_of(data.substr(0, data.size() / 8 * 8)), data.size() % 8,
                     aborted ? abort : closing_flag, first, six_ones + 7);
  }
  return found;
}

}  // namespace

TEST(BitStuffer, InsertsAZeroAfterFiveOnesAcrossOctetsAndCalls) {
  hdlc::BitStuffer stuffer;
  stuffer.flag();
  stuffer.data(hex("7e e0"));
  stuffer.data(hex("ff"));
  stuffer.flag();
  stuffer.shared_zero_flag();
  stuffer.raw_bits(0xF2, 3);
  EXPECT_EQ(sent_bits(stuffer),
            flag_bits + "011111010" + "00000111" + "1101111101" + flag_bits + "1111110" + "010");
}

TEST(BitStuffer, AgreesWithThePlainRuleAtEveryLengthAndBitOffset) {
  std::mt19937 random(1);
  for (size_t length = 0; length < 100; ++length) {
    for (unsigned offset = 0; offset < 8; ++offset) {
      const Bytes data = shaped_octets(random, length, {0xFF, 0xF8, 0x7E}, offset % 3 * 4);
      const size_t cut = random() % (length + 1);
      hdlc::BitStuffer stuffer;
      stuffer.raw_bits(0, offset);
      stuffer.data(ByteView(data).first(cut));
      stuffer.data(ByteView(data).subspan(cut));
      ASSERT_EQ(sent_bits(stuffer), std::string(offset, '0') + plain::stuff_bits(data));
    }
  }
}

TEST(BitUnstuffer, FindsWhatASearchOfTheLineFindsInAnyCut) {
  std::mt19937 random(1);
  for (unsigned round = 0; round < 300; ++round) {
    const Bytes line = shaped_octets(random, 200, {0x7E, 0xFF, 0x7D, 0x3F, 0xF8}, round % 5 * 6);
    const std::string expected = search_for_frames(plain::bits_of(line));
    for (const size_t cut_every : {1, 2, 7, 13, 200}) {
      std::string found;
      for (const BitFrame& frame : frames_in(line, cut_every)) {
        if (frame.ending == short_idle) continue;
        found +=
            summary(frame.octets, frame.spare_bits, frame.ending, frame.first_bit, frame.end_bit);
      }
      ASSERT_EQ(found, expected) << to_hex(line) << " cut every " << cut_every;
    }
  }
}

TEST(BitUnstuffer, MarksAFlagThatSharesItsZero) {
  const std::string data = plain::stuff_bits(hex("41"));
  const auto frames = frames_in(flag_bits + data + flag_bits + "1111110" + data + flag_bits);
  ASSERT_EQ(frames.size(), 2U);
  EXPECT_FALSE(frames[0].shared_zero);
  EXPECT_TRUE(frames[1].shared_zero);
  EXPECT_EQ(frames[1].octets, hex("41"));
}

TEST(BitUnstuffer, FewerThanFifteenOnesAreAShortIdle) {
  for (size_t ones = 7; ones < 20; ++ones) {
    const auto frames = frames_in(flag_bits + std::string(ones, '1').append(flag_bits));
    ASSERT_EQ(frames.size(), ones < 15 ? 1U : 0U) << ones;
    for (const BitFrame& frame : frames) EXPECT_EQ(frame.ending, short_idle);
  }
}

TEST(BitUnstuffer, MarkIdleMayInterruptAFlag) {
  for (size_t sent = 0; sent < 8; ++sent) {
    std::string line = flag_bits;
    line.append(flag_bits, 0, sent).append(15, '1').append(flag_bits);
    EXPECT_TRUE(frames_in(line).empty()) << sent;
  }
}

TEST(BitUnstuffer, KnowsWhenAFrameIsOpen) {
  hdlc::BitUnstuffer unstuffer;
  std::vector<BitFrame> frames;
  unstuffer.feed(plain::octets_of("000" + flag_bits + "01111"), frames);
  EXPECT_FALSE(unstuffer.in_frame());
  unstuffer.feed(plain::octets_of("11010000"), frames);
  EXPECT_FALSE(unstuffer.in_frame());
  EXPECT_EQ(unstuffer.frame_start(), 19U);
  unstuffer.feed(hex("00"), frames);
  EXPECT_TRUE(unstuffer.in_frame());
}

TEST(BitUnstuffer, ReportsAFrameOverTheLimitOnceAndGoesOn) {
  for (const size_t excess : {0, 1, 70000}) {
    const Bytes large(max_frame + 4 + excess, 0x55);
    const auto frames = frames_in(hex("7e") + large + hex("7e 41 7e"), 5000);
    ASSERT_EQ(frames.size(), 2U);
    EXPECT_EQ(frames[0].ending, excess == 0 ? closing_flag : too_long);
    EXPECT_EQ(frames[1].octets, hex("41"));
  }
}

}  // namespace lowlink::test
