#pragma once

// Where a capture has no direction and the two ends use different formats, the format of each frame
// is a guess. A fault may then be no more than a wrong guess, on this frame or an earlier one.

#include "core/findings/finding.h"

namespace lowlink::inference {

// Takes the warnings away. Returns whether any told of a loss; a note then stands in their place.
inline bool doubt_faults(Findings& findings) {
  bool tells_of_loss = false;
  std::erase_if(findings, [&tells_of_loss](const Finding& finding) {
    const FindingInfo& info = info_of(finding.id);
    if (info.severity == Severity::note) return false;
    tells_of_loss = tells_of_loss || info.effect != Effect::delivered;
    return true;
  });
  if (tells_of_loss) {
    findings.push_back({FindingId::line_direction_unknown,
                        "the two ends use different formats, and a frame may have been misread"});
  }
  return tells_of_loss;
}

}  // namespace lowlink::inference
