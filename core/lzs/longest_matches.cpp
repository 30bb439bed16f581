// Works backwards, with the length of the match at each offset: a step back adds one to it where
// the octets agree, and clears it where they do not.

#include "core/lzs/longest_matches.h"

#include <array>

#include "core/lzs/tokens.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/lzs/longest_matches.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lowlink::lzs::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr size_t widest_vector = 32;
constexpr hn::CappedTag<uint16_t, widest_vector> lanes;
constexpr uint16_t no_octet = 0x100;

// Slot n stands for the offset max_offset - n, so that slots run in the order of the text.
constexpr size_t slots = max_offset + 1;
constexpr size_t first_short_slot = max_offset - max_short_offset;

HWY_INLINE uint16_t step_back(const uint16_t* window, uint16_t octet, uint16_t* lengths,
                              size_t begin, size_t end) {
  const auto wanted = hn::Set(lanes, octet);
  auto longest = hn::Zero(lanes);
  for (size_t slot = begin; slot < end; slot += hn::Lanes(lanes)) {
    const auto grown = hn::SaturatedAdd(hn::Load(lanes, lengths + slot), hn::Set(lanes, 1));
    const auto length = hn::IfThenElseZero(hn::Eq(hn::LoadU(lanes, window + slot), wanted), grown);
    hn::Store(length, lanes, lengths + slot);
    longest = hn::Max(longest, length);
  }
  return hn::GetLane(hn::MaxOfLanes(lanes, longest));
}

// Keeps the offset of the match at the next position if that serves, which spares the search.
HWY_INLINE Match match_of(uint16_t length, const uint16_t* lengths, size_t begin, Match next) {
  if (length < 2 || lengths[max_offset - next.offset] == length) return {next.offset, length};
  for (size_t slot = begin;; slot += hn::Lanes(lanes)) {
    const intptr_t lane =
        hn::FindFirstTrue(lanes, hn::Eq(hn::Load(lanes, lengths + slot), hn::Set(lanes, length)));
    if (lane >= 0) return {static_cast<uint16_t>(max_offset - slot - lane), length};
  }
}

}  // namespace

std::vector<LongestMatches> find_matches(ByteView plaintext, ByteView history) {
  std::vector<uint16_t> text(max_offset + plaintext.size(), no_octet);
  std::copy_backward(history.begin(), history.end(), text.begin() + max_offset);
  std::copy(plaintext.begin(), plaintext.end(), text.begin() + max_offset);

  std::vector<LongestMatches> matches(plaintext.size());
  HWY_ALIGN std::array<uint16_t, slots> lengths{};
  LongestMatches found;
  for (size_t at = plaintext.size(); at-- > 0;) {
    uint16_t* const window = text.data() + at;
    window[max_offset] = no_octet;  // offset 0 is no match
    const size_t empty_slots = max_offset - std::min(max_offset, history.size() + at);
    // A slot that falls out of use is cleared by one more step.
    const size_t begin = (std::max<size_t>(empty_slots, 1) - 1) / widest_vector * widest_vector;
    const uint16_t long_form =
        step_back(window, plaintext[at], lengths.data(), begin, first_short_slot);
    const uint16_t short_form =
        step_back(window, plaintext[at], lengths.data(), first_short_slot, slots);
    found.short_form = match_of(short_form, lengths.data(), first_short_slot, found.short_form);
    found.long_form =
        match_of(long_form > short_form ? long_form : 0, lengths.data(), begin, found.long_form);
    matches[at] = found;
  }
  return matches;
}

}  // namespace lowlink::lzs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lowlink::lzs {

HWY_EXPORT(find_matches);

std::vector<LongestMatches> find_longest_matches(ByteView plaintext, ByteView history) {
  return HWY_DYNAMIC_DISPATCH(find_matches)(plaintext, history);
}

}  // namespace lowlink::lzs
#endif
