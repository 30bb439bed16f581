#include "core/fse/fse_stuffing.h"

#include <gtest/gtest.h>

#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

using enum fse::Unstuffed::Ending;

void expect_both_ways(const char* data, const char* stuffed) {
  Bytes out;
  fse::stuff(hex(data), out);
  EXPECT_EQ(out, hex(stuffed));
  out.clear();
  EXPECT_EQ(fse::unstuff(hex(stuffed), out).ending, frame_end);
  EXPECT_EQ(out, hex(data));
}

void expect_stop_after_one_octet(const Bytes& rest, fse::Unstuffed::Ending ending) {
  Bytes out;
  const fse::Unstuffed result = fse::unstuff(hex("41") + rest, out);
  EXPECT_EQ(result.ending, ending) << to_hex(rest);
  EXPECT_EQ(result.length, 1U);
  EXPECT_EQ(out, hex("41"));
}

}  // namespace

TEST(FseStuffing, Rfc2687Figure4) {
  expect_both_ways("DD DE DF E0", "DD de 8f DF E0");
  expect_both_ways("01 DE 02 DE 03", "01 de af 02 03");
  expect_both_ways("DE DA DE DE DB", "de bf DA DB");
  expect_both_ways("DE DE DE DE DE DA", "de ff de 8f DA");
}

TEST(FseStuffing, TheCodesThatFigure4LeavesOut) {
  expect_both_ways("DE 01 02 DE", "de 9f 01 02");
  expect_both_ways("DE DE", "de cf");
  expect_both_ways("DE DE 01 DE", "de df 01");
  expect_both_ways("DE DE DE 01 DE", "de ef 01 de 8f");
}

TEST(FseStuffing, AnFseBeforeAHeaderOrTheFramesEndSuspends) {
  for (const char* rest : {"de", "de 01 42", "de 7f", "de 8d", "de 80 01"}) {
    expect_stop_after_one_octet(hex(rest), suspended);
  }
}

TEST(FseStuffing, RefusesWhatIsNeitherEscapeNorHeader) {
  for (const char* rest : {"de 8e", "de de", "de fe 01", "de af", "de 9f 01", "de af de 8f"}) {
    expect_stop_after_one_octet(hex(rest), bad_escape);
  }
}

}  // namespace lowlink::test
