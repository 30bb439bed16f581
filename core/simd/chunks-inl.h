// The one vector operation that stuffing needs: copy 64 octets, and tell which of them are special.
// A codec copies ahead of itself and mends the copy at each special octet, so its output needs a
// chunk of room past its end. Highway includes this file once for each instruction set.

#if defined(LOWLINK_SIMD_CHUNKS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef LOWLINK_SIMD_CHUNKS_INL_H
#undef LOWLINK_SIMD_CHUNKS_INL_H
#else
#define LOWLINK_SIMD_CHUNKS_INL_H
#endif

#include <hwy/highway.h>

#include "core/base/words.h"

// With a sanitizer's checks, a copy of these at every call takes minutes to compile.
#undef LOWLINK_CHUNK_INLINE
#if HWY_IS_ASAN || defined(__SANITIZE_ADDRESS__) || HWY_TARGET == HWY_SCALAR
#define LOWLINK_CHUNK_INLINE HWY_NOINLINE
#else
#define LOWLINK_CHUNK_INLINE HWY_INLINE
#endif

HWY_BEFORE_NAMESPACE();
namespace lowlink::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr size_t chunk_size = 64;
inline constexpr hn::CappedTag<uint8_t, chunk_size> octets;
using Vector = hn::Vec<decltype(octets)>;
using Mask = hn::Mask<decltype(octets)>;

HWY_INLINE Mask equals(Vector vector, uint8_t octet) {
  return hn::Eq(vector, hn::Set(octets, octet));
}

// A rule says which octets are special, and what is stored for each octet.
struct PlainCopy {
  HWY_INLINE static Mask special(Vector vector) { return equals(vector, 0); }
  HWY_INLINE static Vector stored(Vector vector) { return vector; }
};

template <class Rule>
HWY_INLINE uint64_t store_and_test(const Rule& rule, Vector vector, uint8_t* to) {
  hn::StoreU(rule.stored(vector), octets, to);
  uint8_t bits[word_size] = {};
  hn::StoreMaskBits(octets, rule.special(vector), bits);
  return load_word<std::endian::little>(bits);
}

template <class Rule>
LOWLINK_CHUNK_INLINE uint64_t copy_whole_chunk(const Rule& rule, const uint8_t* from, uint8_t* to) {
  uint64_t special = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < chunk_size; i += hn::Lanes(octets)) {
    special |= store_and_test(rule, hn::LoadU(octets, from + i), to + i) << i;
  }
  return special;
}

// Copies the chunk at `offset`, which is at most the input's size, reading zeros past the end.
// Bit n of the result tells whether octet n is special.
template <class Rule>
LOWLINK_CHUNK_INLINE uint64_t copy_chunk(const Rule& rule, ByteView input, size_t offset,
                                         uint8_t* to) {
  const uint8_t* const from = input.data() + offset;
  const size_t left = input.size() - offset;
  if (left >= chunk_size) [[likely]]
    return copy_whole_chunk(rule, from, to);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3 && !HWY_MEM_OPS_MIGHT_FAULT
  return store_and_test(rule, hn::MaskedLoad(hn::FirstN(octets, left), octets, from), to);
#else
  uint8_t padded[chunk_size] = {};
  std::copy_n(from, left, padded);
  return copy_whole_chunk(rule, padded, to);
#endif
}

}  // namespace lowlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
