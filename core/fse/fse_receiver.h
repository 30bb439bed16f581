#pragma once

// RFC 2687 section 6: a real-time frame taken apart. Reassembly is fragments::Reassembler's job.

#include "core/findings/finding.h"
#include "core/fse/compact_header.h"

namespace lowlink::fse {

struct FrameFragment {
  std::optional<Header> header;  // nothing if it is malformed; the rest of the frame is then unread
  Range where;                   // header and stuffed data, without the FSE that suspends it
  Bytes data;
  bool suspended = false;
  Findings findings;
};

// `frame` is without its FCS, and does not start with FF. If the capture `cut` it, what
// follows the last fragment is unknown.
std::vector<FrameFragment> split_frame(ByteView frame, bool cut = false);

}  // namespace lowlink::fse
