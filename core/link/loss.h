#pragma once

#include "core/findings/finding.h"
#include "core/vj/vj_format.h"

namespace lowlink {

// Something that a layer could not hand up, as it concerns the layers above.
struct Loss {
  // The real receiver lost it too. Otherwise only the capture lacks it.
  bool on_line = false;
  // False where what is left of it shows a whole packet with nothing compressed in it.
  bool may_be_compressed = true;
  vj::LostPacket vj;  // as far as what is left of it shows

  // A note tells of the capture's limits; anything worse tells of the line.
  static Loss from(const Findings& findings) {
    return {.on_line = std::ranges::any_of(findings, [](const Finding& finding) {
              const FindingInfo& info = info_of(finding.id);
              return info.severity != Severity::note && info.effect != Effect::delivered;
            })};
  }
};

}  // namespace lowlink
