// Holds each vector path to its plain reference, on every instruction set that this processor has.

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <functional>
#include <utility>

#include "core/base/hex.h"
#include "core/check/fcs.h"
#include "core/lzs/compressor.h"
#include "tests/core/reference/plain_codecs.h"
#include "tests/core/reference/shaped_octets.h"

namespace lowlink {
namespace {

constexpr size_t alignments = 64;
constexpr size_t longest_at_every_alignment = 270;
constexpr size_t longest = 800;

// Appends its output, and whatever else it reports.
using Codec = std::function<void(ByteView, Bytes&)>;

void note(Bytes& out, std::initializer_list<size_t> values) {
  for (const size_t value : values) append_big_endian(out, value, 4);
}

std::vector<int64_t> instruction_sets() {
  std::vector<int64_t> sets = hwy::SupportedAndGeneratedTargets();
  if (sets.empty() || sets.back() != HWY_STATIC_TARGET) sets.push_back(HWY_STATIC_TARGET);
  return sets;
}

class VectorPath : public testing::TestWithParam<int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

  // `prepare` makes a codec's input of the random octets.
  void compare(const Codec& fast, const Codec& reference, const Bytes& special,
               const Codec& prepare = {}) {
    for (size_t length = 0; length <= longest; ++length) {
      for (const unsigned rarity : {0, 3, 100}) {
        Bytes input = test::shaped_octets(random_, length, special, rarity);
        if (prepare) prepare(std::exchange(input, {}), input);
        const bool everywhere = length <= longest_at_every_alignment && rarity == 100;
        ASSERT_NO_FATAL_FAILURE(compare_on(input, fast, reference, everywhere ? alignments : 1));
      }
    }
  }

  std::mt19937 random_{1};

 private:
  static void compare_on(ByteView input, const Codec& fast, const Codec& reference, size_t shifts) {
    Bytes expected{0xAA};
    reference(input, expected);
    for (size_t shift = 0; shift < shifts; ++shift) {
      // The input ends where its memory does, so that a sanitizer sees any read past it.
      Bytes memory(shift + input.size());
      std::copy(input.begin(), input.end(), memory.data() + shift);
      Bytes out{0xAA};
      fast(ByteView(memory).subspan(shift), out);
      if (out == expected) continue;
      FAIL() << "input " << to_hex(input) << " at alignment " << shift << "\ngave " << to_hex(out)
             << "\nnot  " << to_hex(expected);
    }
  }
};

INSTANTIATE_TEST_SUITE_P(On, VectorPath, testing::ValuesIn(instruction_sets()),
                         [](const auto& set) { return hwy::TargetName(set.param); });

TEST_P(VectorPath, Fcs16) {
  const CrcModel& model = *find_crc_model("crc16-x25");
  compare([](ByteView in, Bytes& out) { note(out, {fcs16(in)}); },
          [&](ByteView in, Bytes& out) { note(out, {plain::crc_of(model, in)}); }, {0, 0xFF});
}

TEST_P(VectorPath, OctetStuffing) {
  for (const auto& accm : {hdlc::SendingAccm(), hdlc::SendingAccm(0x000A0001),
                           hdlc::SendingAccm().set(0x91).set(0xFF)}) {
    const auto with = [&](auto stuff) -> Codec {
      return [&accm, stuff](ByteView in, Bytes& out) { stuff(in, accm, out); };
    };
    compare(with(hdlc::stuff_octets), with(plain::stuff_octets), {0x7E, 0x7D, 0, 0x11, 0x91, 0xFF});
  }
}

TEST_P(VectorPath, OctetUnstuffing) {
  for (const uint32_t accm : {0U, 0x800A0001U}) {
    const auto with = [&](auto unstuff) -> Codec {
      return [accm, unstuff](ByteView in, Bytes& out) {
        const hdlc::Unstuffed result = unstuff(in, accm, out);
        note(out, {result.removed, result.aborted});
      };
    };
    compare(with(hdlc::unstuff_octets), with(plain::unstuff_octets), {0x7D, 0, 0x11, 0x12, 0x1F});
  }
}

TEST_P(VectorPath, ClassicCobsEncoding) {
  for (const cobs::Variant variant : {cobs::Variant::classic, cobs::Variant::reduced}) {
    const auto with = [&](auto encode) -> Codec {
      return [=](ByteView in, Bytes& out) {
        for (const bool close : {false, true}) encode(in, variant, out, close);
      };
    };
    compare(with(cobs::encode_classic), with(plain::encode_classic), {0});
  }
}

TEST_P(VectorPath, ClassicCobsDecoding) {
  for (const cobs::Variant variant : {cobs::Variant::classic, cobs::Variant::reduced}) {
    const auto with = [&](auto decode) -> Codec {
      return [=](ByteView in, Bytes& out) { note(out, {decode(in, variant, out).value_or(-1)}); };
    };
    // COBS/R makes overrunning codes, which are faults to the classic decoder.
    compare(with(cobs::decode_classic), with(plain::decode_classic), {0},
            [](ByteView in, Bytes& out) {
              plain::encode_classic(in, cobs::Variant::reduced, out, false);
            });
  }
}

TEST_P(VectorPath, PppCobsEncoding) {
  for (const bool zxe : {false, true}) {
    const auto with = [&](auto encode) -> Codec {
      return [=](ByteView in, Bytes& out) { encode(in, zxe, out); };
    };
    compare(with(cobs::encode_ppp), with(plain::encode_ppp), {0, 0, 0, 0x7E});
  }
}

TEST_P(VectorPath, PppCobsDecoding) {
  const auto with = [](auto decode) -> Codec {
    return [=](ByteView in, Bytes& out) {
      const cobs::PppDecoded result = decode(in, out);
      note(out, {static_cast<size_t>(result.ending), result.code_offset,
                 result.first_zxe.value_or(-1), result.final_code_missing});
    };
  };
  const Codec fast = with(cobs::decode_ppp);
  const Codec reference = with(plain::decode_ppp);
  compare(fast, reference, {0, 0x7E}, [this](ByteView in, Bytes& out) {
    plain::encode_ppp(in, random_() % 2 == 0, out);
    if (random_() % 3 == 0) out.pop_back();
  });
  compare(fast, reference, {1, 0, 0xD0, 0xDF, 0xE0});
}

TEST_P(VectorPath, BestLzsParseIsTheSameEverywhere) {
  for (size_t length = 0; length < 3000; length += 1 + length / 4) {
    const Bytes text = test::repetitive_octets(random_, 2100 + length);
    const ByteView history = ByteView(text).first(2100).last(random_() % 2100);
    const auto block_on = [&](int64_t set) {
      hwy::SetSupportedTargetsForTest(set);
      Bytes block;
      lzs::compress(ByteView(text).last(length), history, lzs::Level::best, block);
      return block;
    };
    ASSERT_EQ(block_on(GetParam()), block_on(HWY_STATIC_TARGET)) << length;
  }
}

}  // namespace
}  // namespace lowlink
