// Which of our layers shows a packet's information field.

#include "plugin/show/hand_over.h"
#include "plugin/show/layers.h"

namespace lowlink::plugin {

bool show_information(const Canvas& canvas, const Information& information) {
  if (information.fragment && proto::mp.enabled()) {
    in_layer(canvas, proto::mp, [&] { show_multilink(canvas, *information.fragment); });
    return true;
  }
  if (information.vj && proto::vj.enabled()) {
    in_layer(canvas, proto::vj, [&] { show_vj(canvas, *information.vj); });
    return true;
  }
  const auto& packet = information.compressed;
  if (!packet || !protocol_of(*packet).enabled()) return false;
  in_layer(canvas, protocol_of(*packet), [&] { show_compressed(canvas, *packet, false); });
  return true;
}

}  // namespace lowlink::plugin
