#include "core/fse/fse_sender.h"

#include "core/fse/fse_stuffing.h"

namespace lowlink::fse {

Header Sender::next_header(uint16_t class_number, bool extended, bool resumes) {
  const uint32_t count = class_number < counts_.size() ? counts_[class_number]++ : 0;
  return Header::of_class(class_number, extended, resumes, count);
}

void append_fragment(Bytes& frame, const Header& header, ByteView data, bool suspended) {
  header.append_to(frame);
  stuff(data, frame);
  if (suspended) frame.push_back(fragment_suspend_escape);
}

}  // namespace lowlink::fse
