#include "core/base/hex.h"

#include <gtest/gtest.h>

namespace lowlink {

TEST(Hex, ReadsEitherCaseWithSeparators) {
  EXPECT_EQ(from_hex(" 7E ff:03\r\n"), (Bytes{0x7E, 0xFF, 0x03}));
  EXPECT_EQ(to_hex(Bytes{0x7E, 0x00}), "7e00");
}

TEST(Hex, RefusesHalfOctetsAndOtherCharacters) {
  for (const char* text : {"7", "7e f", "7 e", "0x7e", "-1", "zz"}) {
    EXPECT_FALSE(from_hex(text)) << text;
  }
}

}  // namespace lowlink
