// Finds, from the end backwards, the fewest bits that encode the rest of the plaintext.
//
// That cost never rises with the position, and falls by at least four bits in 15 octets, which is
// what a string pays for 15 more. So of all the lengths that a match allows, three can be best: the
// whole, the longest with a shorter code than the whole, and the longest with a two-bit code.

#include "core/lzs/longest_matches.h"
#include "core/lzs/parses.h"

namespace lowlink::lzs {
namespace {

struct Step {
  uint64_t bits_to_end = 0;
  Match token;  // a raw byte if its offset is 0
};

size_t length_bits(size_t length) {
  return length < 5 ? 2 : 4 + 4 * ((length + 7) / length_step);
}

// `step` is followed by the steps of the later positions.
void consider(Match match, unsigned offset_bits, Step* step) {
  if (match.length < min_length) return;
  const auto consider_length = [&](uint16_t length) {
    const uint64_t bits = offset_bits + length_bits(length) + step[length].bits_to_end;
    if (bits < step->bits_to_end) *step = {bits, {match.offset, length}};
  };
  consider_length(match.length);
  if (match.length >= 8) consider_length(match.length - 1 - (match.length - 8) % length_step);
  if (match.length >= 5) consider_length(4);
}

}  // namespace

CodeWriter write_shortest_parse(ByteView plaintext, ByteView history, CodeWriter writer) {
  const std::vector<LongestMatches> matches = find_longest_matches(plaintext, history);
  std::vector<Step> steps(plaintext.size() + 1);
  for (size_t at = plaintext.size(); at-- > 0;) {
    steps[at] = {raw_byte_bits + steps[at + 1].bits_to_end, {.length = 1}};
    consider(matches[at].short_form, short_offset_bits, &steps[at]);
    consider(matches[at].long_form, long_offset_bits, &steps[at]);
  }
  for (size_t at = 0; at < plaintext.size(); at += steps[at].token.length) {
    const Match token = steps[at].token;
    if (token.offset == 0) {
      writer.put(raw_byte_code(plaintext[at]));
    } else {
      put_string(writer, token.offset, token.length);
    }
  }
  return writer;
}

}  // namespace lowlink::lzs
