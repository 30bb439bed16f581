#include <gtest/gtest.h>

#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

using cobs::Variant;
using enum cobs::PppDecoded::Ending;

Bytes letters(size_t count) {
  Bytes octets(count, 'a');
  return octets;
}

void expect_ppp(const Bytes& frame, bool zxe, const Bytes& line) {
  Bytes out;
  cobs::encode_ppp(frame, zxe, out);
  EXPECT_EQ(to_hex(out), to_hex(line));
  out.clear();
  EXPECT_EQ(cobs::decode_ppp(line, out).ending, complete);
  EXPECT_EQ(to_hex(out), to_hex(frame));
}

void expect_classic(const Bytes& payload, Variant variant, const Bytes& line, bool close = false) {
  Bytes out;
  cobs::encode_classic(payload, variant, out, close);
  EXPECT_EQ(to_hex(out), to_hex(line));
  out.clear();
  EXPECT_FALSE(cobs::decode_classic(line, variant, out));
  EXPECT_EQ(to_hex(out), to_hex(payload));
}

}  // namespace

TEST(PppCobs, Section3CodeTable) {
  for (uint8_t code = 0x01; code <= 0xCF; ++code) {
    const uint8_t sent = code == 0x7E ? 0 : code;
    expect_ppp(letters(code - 1) + hex("00 62"), false,
               Bytes{sent} + letters(code - 1) + hex("02 62"));
  }
  expect_ppp(letters(207) + hex("62"), false, hex("d0") + letters(207) + hex("02 62"));
  for (uint8_t code = 0xD3; code <= 0xDF; ++code) {
    expect_ppp(Bytes(code - 0xD0) + hex("62"), true, Bytes{code} + hex("02 62"));
  }
  for (uint8_t code = 0xE0; code <= 0xFE; ++code) {
    const Bytes data = letters(code - 0xE0);
    expect_ppp(data + hex("00 00 62"), true, Bytes{code} + data + hex("02 62"));
  }
  for (const uint8_t unused : {0x00, 0xD1, 0xD2, 0xFF}) EXPECT_FALSE(cobs::ppp_block(unused));
}

TEST(PppCobs, SendsTheFlagOctetAsZero) {
  expect_ppp(hex("7e 00 7e"), false, hex("0200 0200"));
}

TEST(PppCobs, ThePhantomZeroJoinsAPairOrARun) {
  expect_ppp(hex("61 00"), true, hex("e1 61"));
  expect_ppp(hex("00 00"), true, hex("d3"));
  expect_ppp(Bytes(15), true, hex("df 01"));
}

TEST(PppCobs, SendsTheFinal01AndAcceptsItsAbsence) {
  expect_ppp(letters(207), false, hex("d0") + letters(207) + hex("01"));
  Bytes frame;
  EXPECT_TRUE(cobs::decode_ppp(hex("d0") + letters(207), frame).final_code_missing);
  EXPECT_EQ(frame, letters(207));
}

TEST(PppCobs, Section3_4PreemptionExample) {
  const Bytes large = hex("01 02 03 04 05 06 07");
  Bytes line = hex("7e");
  EXPECT_EQ(cobs::encode_ppp_until(large, false, 4, line), 3U);
  for (const char* small : {"11 12 13", "21 22 23"}) {
    line.push_back(0x7E);
    cobs::encode_ppp(hex(small), false, line);
  }
  append(line, hex("7e d1"));
  cobs::encode_ppp(ByteView(large).subspan(3), false, line);
  EXPECT_EQ(line, hex("7E 08 01 02 03 7E 04 11 12 13 7E 04 21 22 23 7E D1 05 04 05 06 07"));

  Bytes frame;
  EXPECT_EQ(cobs::decode_ppp(hex("08 01 02 03"), frame).ending, inside_block);
  EXPECT_EQ(cobs::decode_ppp(hex("05 04 05 06 07"), frame).ending, complete);
  EXPECT_EQ(frame, large);
}

TEST(PppCobs, PreemptsBeforeAnEmptyBlockWithTheDummyCode) {
  Bytes line;
  EXPECT_EQ(cobs::encode_ppp_until(hex("61 00 00 62"), false, 2, line), 2U);
  EXPECT_EQ(line, hex("02 61 02"));
}

TEST(PppCobs, TellsWhereABadCodeAndTheFirstZeroCodeAre) {
  for (const uint8_t code : {0xD1, 0xD2, 0xFF}) {
    Bytes frame;
    const cobs::PppDecoded result = cobs::decode_ppp(hex("02 61 e0") + Bytes{code, 1}, frame);
    EXPECT_EQ(result.ending, bad_code);
    EXPECT_EQ(result.code_offset, 3U);
    EXPECT_EQ(result.first_zxe, 2U);
  }
}

TEST(ClassicCobs, ReplacesEachZeroByTheDistanceToTheNext) {
  expect_classic({}, Variant::classic, hex("01"));
  expect_classic(hex("00"), Variant::classic, hex("01 01"));
  expect_classic(hex("11 22 00 33"), Variant::classic, hex("03 11 22 02 33"));
  expect_classic(letters(255), Variant::classic, hex("ff") + letters(254) + hex("02 61"));
}

TEST(ClassicCobs, AFinalFullBlockMayOrMayNotBeClosed) {
  expect_classic(letters(254), Variant::classic, hex("ff") + letters(254));
  expect_classic(letters(254), Variant::classic, hex("ff") + letters(254) + hex("01"), true);
}

TEST(ClassicCobs, ReportsACodeThatOverrunsTheFrame) {
  Bytes payload;
  EXPECT_EQ(cobs::decode_classic(hex("02 11 04 22"), Variant::classic, payload), 2U);
  EXPECT_EQ(payload, hex("11 00 22"));
}

TEST(ReducedCobs, ALargeLastOctetReplacesTheLastCode) {
  expect_classic(hex("2F A2 00 92 73 26"), Variant::reduced, hex("03 2F A2 26 92 73"));
  expect_classic(hex("2F A2 00 92 73 02"), Variant::reduced, hex("03 2F A2 04 92 73 02"));
}

}  // namespace lowlink::test
