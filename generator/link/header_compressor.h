#pragma once

#include "core/vj/vj_sender.h"
#include "generator/faults/drafts.h"
#include "generator/link/frame.h"

namespace lowlink::link {

// One direction's Van Jacobson compression, with the facts of what it sends.
class HeaderCompressor {
 public:
  struct Sent {
    uint16_t protocol = 0;
    Bytes information;
    std::vector<Label> labels;
    expect::HeaderFacts facts;
  };

  explicit HeaderCompressor(const scenario::Setting& setting);

  faults::HeaderDraft draft(const faults::PacketDraft& packet) const;
  // Nothing if the packet is to go as it is.
  std::optional<Sent> send(const faults::PacketDraft& packet);
  void refresh() { sender_.refresh(); }

 private:
  const scenario::Setting& setting_;
  vj::Sender sender_;
  std::map<uint8_t, uint16_t> last_sums_;  // by slot
};

}  // namespace lowlink::link
