#include "core/fse/fse_stuffing.h"

namespace lowlink::fse {

void stuff(ByteView data, Bytes& out) {
  for (size_t at = 0; at < data.size();) {
    out.push_back(data[at]);
    if (data[at++] != fragment_suspend_escape) continue;
    const size_t code = out.size();
    out.push_back(0x8F);
    for (unsigned bit = 0x40; bit >= 0x10 && at < data.size(); bit >>= 1, ++at) {
      if (data[at] == fragment_suspend_escape) {
        out[code] |= bit;
      } else {
        out.push_back(data[at]);
      }
    }
  }
}

Unstuffed unstuff(ByteView stuffed, Bytes& out) {
  using enum Unstuffed::Ending;
  for (size_t at = 0; at < stuffed.size();) {
    if (stuffed[at] != fragment_suspend_escape) {
      out.push_back(stuffed[at++]);
      continue;
    }
    const size_t escape = at;
    const size_t kept = out.size();
    const uint8_t code = at + 1 < stuffed.size() ? stuffed[at + 1] : 0;
    if ((code & 0x8E) != 0x8E) return {suspended, escape};
    if ((code & 1) == 0) return {bad_escape, escape};
    at += 2;
    for (uint8_t pattern = code & 0xF0; pattern != 0; pattern <<= 1) {
      if ((pattern & 0x80) != 0) {
        out.push_back(fragment_suspend_escape);
      } else if (at < stuffed.size() && stuffed[at] != fragment_suspend_escape) {
        out.push_back(stuffed[at++]);
      } else {
        out.resize(kept);
        return {bad_escape, escape};
      }
    }
  }
  return {frame_end, stuffed.size()};
}

}  // namespace lowlink::fse
