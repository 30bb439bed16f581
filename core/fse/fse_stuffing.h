#pragma once

// RFC 2687 section 6, data transparency.

#include "core/base/bytes.h"

namespace lowlink::fse {

inline constexpr uint8_t fragment_suspend_escape = 0xDE;

// Appends one fragment's data with every DE escaped.
void stuff(ByteView data, Bytes& out);

struct Unstuffed {
  enum class Ending : uint8_t {
    frame_end,   // E = 1
    suspended,   // E = 0: an FSE before a header or at the end of the frame
    bad_escape,  // DE before 8E, 9E ... FE, or an escape whose data octets are missing or are DE
  };

  Ending ending = Ending::frame_end;
  size_t length = 0;  // input used, up to but not including the FSE that ended it
};

// Appends the data of the fragment with which `stuffed`, the rest of a frame after a header,
// starts.
Unstuffed unstuff(ByteView stuffed, Bytes& out);

}  // namespace lowlink::fse
