#pragma once

#include "core/base/bytes.h"

namespace lowlink::lzs {

struct Match {
  uint16_t offset = 0;
  uint16_t length = 0;  // stops at 65,535
};

// The longest match at one position for each form of offset.
struct LongestMatches {
  Match short_form;
  Match long_form;  // of length 0 unless it is the longer
};

// One entry for each octet of `plaintext`. Every offset is tried at every position, so no input
// takes much longer than another of its size. `history` holds at most max_offset octets.
std::vector<LongestMatches> find_longest_matches(ByteView plaintext, ByteView history);

}  // namespace lowlink::lzs
