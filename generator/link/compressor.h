#pragma once

#include "core/dcp/dcp_sender.h"
#include "core/deflate/deflate_sender.h"
#include "core/stac/stac_sender.h"
#include "generator/faults/drafts.h"
#include "generator/link/frame.h"

namespace lowlink::link {

// One direction's compression of the link, in whichever format, with the facts of what it sends.
class Compressor {
 public:
  struct Pdu {
    Bytes octets;  // none if facts.native
    std::vector<Label> labels;
    expect::PduFacts facts;
    expect::FrameNumber needs_from = 0;
  };

  explicit Compressor(const scenario::Setting& setting);

  faults::HistoryView view(uint16_t number);

  // Nothing if the packet passes by the history. `plaintext` starts with its
  // protocol field, and will be sent from frame `frame` on.
  std::optional<Pdu> send(ByteView plaintext, const faults::PacketDraft& draft,
                          expect::FrameNumber frame);

  // LZS-DCP's request to reset a history of the opposite direction.
  Pdu send_reset_request(uint16_t number);
  void reset(uint16_t number);

 private:
  // Each history has its own sender, so that one can be tried and put back at little cost.
  struct History {
    std::variant<dcp::Sender, stac::Sender, stac::AscendSender, deflate::Sender> sender;
    uint64_t packets = 0;
    uint16_t sequence_shift = 0;
    uint64_t entered = 0;
    bool empty = true;
    size_t most_at_receiver = 0;
    expect::FrameNumber filled_from = 0;
  };

  History& history(uint16_t number);
  uint16_t next_sequence(const History& history) const;
  std::optional<Pdu> send_dcp(History& history, ByteView plaintext, uint16_t number,
                              const compression::Lies& lies) const;
  std::optional<Pdu> send_stac(History& history, ByteView plaintext, uint16_t number,
                               const compression::Lies& lies) const;
  static Pdu send_ascend(History& history, const faults::PacketDraft& draft);
  static Pdu send_deflate(History& history, const faults::PacketDraft& draft,
                          compression::Lies lies);

  const scenario::Setting& setting_;
  dcp::Format dcp_format_;
  stac::Format stac_format_;
  compression::SenderOptions options_;
  std::map<uint16_t, History> histories_;
};

lzs::Level level_of(const scenario::Setting& setting);

}  // namespace lowlink::link
