#include <gtest/gtest.h>

#include <map>

#include "core/check/fcs.h"
#include "tests/core/reference/plain_codecs.h"
#include "tests/support/octets.h"

namespace lowlink::test {

TEST(Crc, EveryModelGivesItsCatalogueCheckValue) {
  const std::map<std::string, uint32_t> expected{
      {"crc16-ccitt-false", 0x29B1}, {"crc16-xmodem", 0x31C3}, {"crc16-x25", 0x906E},
      {"crc16-kermit", 0x2189},      {"crc16-modbus", 0x4B37}, {"crc16-arc", 0xBB3D},
      {"crc32", 0xCBF43926},         {"crc32c", 0xE3069283},   {"crc32-mpeg2", 0x0376E6E7},
      {"crc32-bzip2", 0xFC891918}};
  std::mt19937 random(1);
  const Bytes noise = random_octets(random, 3000);
  for (const CrcModel& model : crc_models()) {
    EXPECT_EQ(find_crc_model(model.name), &model);
    EXPECT_EQ(crc_of(model, text("123456789")), expected.at(model.name)) << model.name;
    EXPECT_EQ(crc_of(model, noise), plain::crc_of(model, noise)) << model.name;
  }
  EXPECT_EQ(crc_models().size(), expected.size());
  EXPECT_EQ(find_crc_model("crc16"), nullptr);
}

TEST(Crc, IsAppendedInEitherOrderAndCanBeDamaged) {
  const auto appended = [](TrailingCrc crc, uint32_t damage) {
    Bytes payload = text("123456789");
    append_crc(payload, crc, damage);
    return to_hex(ByteView(payload).subspan(9));
  };
  EXPECT_EQ(appended({find_crc_model("crc16-modbus"), false}, 0), "374b");
  EXPECT_EQ(appended({find_crc_model("crc32c"), true}, 1), "e3069282");
  EXPECT_EQ(appended({}, 1), "");
}

TEST(Fcs, IsSentLowOctetFirst) {
  for (const auto& [width, expected] :
       {std::pair{FcsWidth::fcs16, "6e90"}, {FcsWidth::fcs32, "2639f4cb"}, {FcsWidth::none, ""}}) {
    Bytes frame = text("123456789");
    append_fcs(frame, width);
    EXPECT_EQ(frame, text("123456789") + hex(expected));
    EXPECT_TRUE(fcs_is_good(frame, width));
  }
}

TEST(Fcs, FailsOnAnyFlippedBitAndOnAShortFrame) {
  for (const FcsWidth width : {FcsWidth::fcs16, FcsWidth::fcs32}) {
    Bytes frame = text("a frame of more than one sixteen-octet block");
    append_fcs(frame, width);
    for (size_t bit = 0; bit < 8 * frame.size(); ++bit) {
      Bytes damaged = frame;
      damaged[bit / 8] ^= 1 << bit % 8;
      EXPECT_FALSE(fcs_is_good(damaged, width)) << bit;
    }
    EXPECT_FALSE(fcs_is_good(Bytes(size_of(width) - 1), width));
  }
}

TEST(Fcs, OfNothingIsZero) {
  EXPECT_EQ(fcs16({}), 0);
  EXPECT_EQ(fcs32({}), 0U);
}

TEST(Lcb, IsFfExclusiveOredWithEveryOctet) {
  std::mt19937 random(1);
  Bytes plaintext;
  for (uint8_t expected = 0xFF; plaintext.size() < 40; expected ^= plaintext.back()) {
    EXPECT_EQ(lcb(plaintext), expected);
    plaintext.push_back(random());
  }
}

}  // namespace lowlink::test
