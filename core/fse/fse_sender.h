#pragma once

#include <array>

#include "core/fse/compact_header.h"

namespace lowlink::fse {

// One direction's fragment counters. A caller that wants to lie changes the header that it gets.
class Sender {
 public:
  Header next_header(uint16_t class_number, bool extended, bool resumes);

 private:
  std::array<uint32_t, first_unsuspendable_class> counts_{};
};

// Appends a fragment to a frame's content. If `suspended`, an FSE follows it, and then another
// fragment or the end of the frame; if not, the frame must end.
void append_fragment(Bytes& frame, const Header& header, ByteView data, bool suspended);

}  // namespace lowlink::fse
