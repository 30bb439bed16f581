#pragma once

#include "generator/link/compressor.h"
#include "generator/link/header_compressor.h"
#include "generator/link/transit.h"
#include "generator/traffic/source.h"

namespace lowlink::link {

// Gives one direction's packets their protocol field, and compresses them.
class Packer {
 public:
  explicit Packer(const scenario::Setting& setting);

  faults::PacketDraft draft(traffic::Datagram datagram, const scenario::Flow& flow);
  faults::PacketDraft draft(const faults::Message& message);

  // `packet` comes with all but its octets. It will be sent from frame `frame` on.
  Transit pack(const faults::PacketDraft& draft, Packet packet, expect::FrameNumber frame);
  // LZS-DCP's request to reset a history of the opposite direction.
  Transit pack_reset_request(uint16_t history, Packet packet);

  HeaderCompressor header_compressor;
  Compressor compressor;

 private:
  Bytes with_protocol(uint16_t protocol, ByteView information, bool pfc) const;
  bool enters_compressor(const faults::PacketDraft& draft) const;
  void compress_header_and_link(const faults::PacketDraft& draft, expect::FrameNumber frame,
                                Packet& packet, expect::PacketFacts& facts);
  void compress_link(const faults::PacketDraft& draft, expect::FrameNumber frame, Packet& packet,
                     expect::PacketFacts& facts);
  void compress_ip(const faults::PacketDraft& draft, Packet& packet) const;
  std::optional<expect::Fingerprint> fingerprint(const faults::PacketDraft& draft) const;
  std::string name_of(const Packet& packet) const;

  const scenario::Setting& setting_;
  expect::Payload payload_;
};

inline constexpr uint8_t nlpid_ipv4 = 0xCC;
inline constexpr uint8_t nlpid_ipv6 = 0x8E;

}  // namespace lowlink::link
