#pragma once

// A PPP line whose capture holds one frame a record, with or without its FCS. Stock PPP reads those
// well, but for compact fragments, and for an FCS that it was not told of.

#include "core/link/ppp_link.h"

namespace lowlink::line {

struct FramedRecord {
  size_t content_length = 0;  // on the line, without the FCS
  std::optional<CheckValue> fcs;
  Findings findings;
  std::optional<FrameContent> compact;
};

class FramedLine {
 public:
  // Nothing if the frame has no FCS and no compact fragments.
  std::optional<FramedRecord> receive(PppLink& link, ByteView frame, const Arrival& arrival);

 private:
  std::optional<CheckValue> find_fcs(ByteView frame, const Rules& rules);

  unsigned good_ = 0;
  unsigned bad_ = 0;
  FcsWidth width_ = FcsWidth::fcs16;
};

}  // namespace lowlink::line
