#include "core/hdlc/octet_stuffing.h"

#include <gtest/gtest.h>

#include "tests/support/octets.h"

namespace lowlink::test {

TEST(OctetStuffing, Rfc1662Section4_2Examples) {
  Bytes line;
  hdlc::stuff_octets(hex("7e 7d 03 11 13"), hdlc::default_accm, line);
  EXPECT_EQ(line, hex("7d5e 7d5d 7d23 7d31 7d33"));
}

TEST(OctetStuffing, EscapesOnlyWhatTheMapFlags) {
  Bytes line;
  hdlc::stuff_octets(hex("00 11 12 91 ff"), hdlc::SendingAccm(1 << 0x11).set(0xFF), line);
  EXPECT_EQ(line, hex("00 7d31 12 91 7ddf"));
}

TEST(OctetUnstuffing, DropsFlaggedControlCharactersEvenAfterAnEscape) {
  Bytes frame;
  const hdlc::Unstuffed result =
      hdlc::unstuff_octets(hex("11 7d115e 12 7d31 7d7d"), 1 << 0x11, frame);
  EXPECT_EQ(frame, hex("7e 12 11 5d"));
  EXPECT_EQ(result.removed, 2U);
  EXPECT_FALSE(result.aborted);
}

TEST(OctetUnstuffing, AFinalEscapeAborts) {
  Bytes frame;
  EXPECT_TRUE(hdlc::unstuff_octets(hex("41 7d"), 0, frame).aborted);
  EXPECT_EQ(frame, hex("41"));
}

}  // namespace lowlink::test
