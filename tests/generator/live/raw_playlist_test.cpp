#include <gtest/gtest.h>

#include "generator/live/playlist/playlist.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

std::vector<Bytes> raw_frames_of(const Bytes& file) {
  std::vector<Bytes> frames;
  Bytes joined;
  live::raw_playlist([&] { return InputFile("line.raw", file); }).play([&](const auto& frame) {
    frames.push_back(to_bytes(frame.octets));
    append(joined, frame.octets);
    EXPECT_EQ(frame.number, frames.size());
    return true;
  });
  EXPECT_TRUE(joined == file);
  return frames;
}

TEST(RawPlaylist, CountsTheFramesOfEveryFraming) {
  for (const FramingInfo& info : framings()) {
    for (const size_t count : {3, 1000}) {
      Framer framer({.framing = info.framing});
      Bytes file;
      for (size_t i = 0; i < count; ++i) {
        append(file, framer.frame(hex("ff03c021 0901000e 00000000 7e007e00f941")));
      }
      EXPECT_EQ(raw_frames_of(file).size(), count) << info.name;
    }
  }
}

TEST(RawPlaylist, FindsFlagsAmongBitsInAnyCoding) {
  for (const hdlc::LineCoding coding : {hdlc::LineCoding{}, {true, true}}) {
    hdlc::BitStuffer stuffer;
    Bytes file;
    for (uint8_t i = 0; i < 8; ++i) {
      Bytes frame = hex("ff03c021 0901000a 00000000 ffff");
      append_fcs(frame, FcsWidth::fcs16);
      stuffer.flag();
      stuffer.data(frame);
    }
    stuffer.flag();
    stuffer.ones(16);
    stuffer.take(file);
    hdlc::LineCoder(coding).encode(file);
    EXPECT_EQ(raw_frames_of(file).size(), 8U);
  }
}

TEST(RawPlaylist, FlagsAreNoFrameButAnUnfinishedOneIs) {
  EXPECT_EQ(raw_frames_of(text("~~a~b~~~")), (std::vector{text("~~a~"), text("b~~~")}));
  EXPECT_EQ(raw_frames_of(text("~a~b")), (std::vector{text("~a~"), text("b")}));
  EXPECT_EQ(raw_frames_of({}).size(), 0U);
}

TEST(RawPlaylist, OctetsWithoutADelimiterAreCutAtTheLongestFrame) {
  EXPECT_EQ(raw_frames_of(Bytes(200'000, 'U')).size(), 2U);
}

}  // namespace
}  // namespace lowlink::test
