#include "core/hdlc/line_coding.h"

#include <gtest/gtest.h>

#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

Bytes encoded(Bytes octets, hdlc::LineCoding coding) {
  hdlc::LineCoder(coding).encode(octets);
  return octets;
}

}  // namespace

TEST(LineCoding, MostSignificantFirstMirrorsEachOctet) {
  EXPECT_EQ(encoded(hex("01 7e c5"), {.msb_first = true}), hex("80 7e a3"));
}

TEST(LineCoding, NrziChangesLevelAtEachZero) {
  EXPECT_EQ(encoded(hex("7e 7e 00 ff fe ff"), {.nrzi = true}), hex("80 80 aa ff 00 00"));
  EXPECT_EQ(encoded(hex("7e 00"), {.msb_first = true, .nrzi = true}), hex("01 55"));
}

}  // namespace lowlink::test
