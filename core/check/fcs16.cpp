// The FCS-16 by folding: a 16-octet block, multiplied without carries by a power of x, is added to
// a later block, which leaves the remainder as it was. Tables take the odd octets at the front and
// the one block that is left at the end.

#include <array>

#include "core/check/fcs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/check/fcs16.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef LOWLINK_FCS16_TABLES
#define LOWLINK_FCS16_TABLES
namespace lowlink {
namespace {

constexpr size_t block_size = 16;

// In reflected order, as all polynomials here are: the high bit stands for 1.
constexpr uint16_t times_power_of_x(uint16_t value, size_t power) {
  while (power-- > 0) value = value >> 1 ^ (value & 1) * 0x8408;
  return value;
}

// Entry [n][octet] is the remainder of that octet followed by n zeros.
constexpr auto remainders = [] {
  std::array<std::array<uint16_t, 256>, block_size> tables{};
  for (size_t octet = 0; octet < 256; ++octet) {
    uint16_t remainder = octet;
    for (auto& table : tables) table[octet] = remainder = times_power_of_x(remainder, 8);
  }
  return tables;
}();

// `count` is at most a block.
inline uint16_t add_octets(uint16_t fcs, const uint8_t* octets, size_t count) {
  if (count == 0) return fcs;
  const uint16_t first = remainders[count - 1][(fcs ^ octets[0]) & 0xFF];
  if (count == 1) return first ^ fcs >> 8;
  uint16_t sum = first ^ remainders[count - 2][fcs >> 8 ^ octets[1]];
#pragma GCC unroll 14
  for (size_t i = 2; i < count; ++i) sum ^= remainders[count - 1 - i][octets[i]];
  return sum;
}

// What the two halves of a block are multiplied by to move it `blocks` blocks on. The product of
// two reflected words comes out one bit short, hence the 1.
template <size_t blocks>
alignas(block_size) constexpr std::array<uint64_t, 2> fold_factors{
    uint64_t{times_power_of_x(0x8000, 128 * blocks + 64 - 1)} << 48,
    uint64_t{times_power_of_x(0x8000, 128 * blocks - 1)} << 48};

}  // namespace
}  // namespace lowlink
#endif

HWY_BEFORE_NAMESPACE();
namespace lowlink::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

uint16_t add_blocks(uint16_t fcs, const uint8_t* at, const uint8_t* end) {
  for (; at != end; at += block_size) fcs = add_octets(fcs, at, block_size);
  return fcs;
}

#else

namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::FixedTag<uint8_t, block_size> octets;
constexpr hn::FixedTag<uint64_t, 2> halves;
using Block = hn::Vec<decltype(halves)>;

HWY_INLINE Block block_at(const uint8_t* at, size_t index) {
  return hn::BitCast(halves, hn::LoadU(octets, at + index * block_size));
}

template <size_t blocks>
HWY_INLINE Block fold(Block early, Block late) {
  const Block factors = hn::Load(halves, fold_factors<blocks>.data());
  return hn::Xor3(hn::CLMulLower(early, factors), hn::CLMulUpper(early, factors), late);
}

}  // namespace

// Takes one block or more.
uint16_t add_blocks(uint16_t fcs, const uint8_t* at, const uint8_t* end) {
  constexpr ptrdiff_t stride = 4 * block_size;
  const Block start = hn::IfThenElseZero(hn::FirstN(halves, 1), hn::Set(halves, fcs));
  Block sum = hn::Xor(block_at(at, 0), start);
  if (end - at < stride) {
    at += block_size;
  } else {
    // Four sums at once hide the latency of the multiplier.
    Block second = block_at(at, 1);
    Block third = block_at(at, 2);
    Block fourth = block_at(at, 3);
    for (at += stride; end - at >= stride; at += stride) {
      sum = fold<4>(sum, block_at(at, 0));
      second = fold<4>(second, block_at(at, 1));
      third = fold<4>(third, block_at(at, 2));
      fourth = fold<4>(fourth, block_at(at, 3));
    }
    sum = fold<3>(sum, fold<2>(second, fold<1>(third, fourth)));
  }
  for (; at != end; at += block_size) sum = fold<1>(sum, block_at(at, 0));

  std::array<uint8_t, block_size> last;
  hn::StoreU(hn::BitCast(octets, sum), octets, last.data());
  return add_octets(0, last.data(), block_size);
}

#endif

}  // namespace lowlink::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lowlink {

HWY_EXPORT(add_blocks);

uint16_t fcs16(ByteView content) {
  const size_t odd = content.size() % block_size;
  const uint8_t* const first = content.data();
  const uint16_t fcs = add_octets(0xFFFF, first, odd);
  if (odd == content.size()) return ~fcs;
  return ~HWY_DYNAMIC_DISPATCH(add_blocks)(fcs, first + odd, first + content.size());
}

}  // namespace lowlink
#endif
