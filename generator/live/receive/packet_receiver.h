#pragma once

// Frames to packets, under options that are known:
//
//     frame -> fragments -> compression -> Van Jacobson -> IPComp -> packet
//
// It joins the receivers of core/ as a device does, where the analyzer joins them as an observer.

#include "core/framing/frame.h"
#include "core/link/packet_checks.h"
#include "generator/scenario/options.h"

namespace lowlink::live {

// What one frame gives.
struct Received {
  struct Packet {
    uint16_t protocol = 0;  // as PPP numbers it, on any link. CCP's number stands for DCPCP
    Bytes information;
  };

  std::vector<Packet> packets;
  std::vector<uint16_t> failed_histories;    // of this direction, which need a reset
  std::vector<uint16_t> restored_histories;  // whose packet says that they were reset
  std::vector<uint16_t> reset_requests;      // LZS-DCP's, for the other direction's histories
  Findings findings;
};

class PacketReceiver {
 public:
  // `options` are those of the received direction. They must outlive the receiver.
  explicit PacketReceiver(const scenario::Options& options);

  // Call it when they have changed. A layer whose options differ starts afresh.
  void follow_options();
  // Takes every frame, damaged or not.
  Received receive(const Frame& frame);
  // CCP's Reset-Ack.
  void acknowledge_reset(uint16_t history);

 private:
  void read_ppp_frame(ByteView frame);
  void read_circuit_frame(ByteView frame);
  void read_routed(uint8_t nlpid, ByteView packet);
  void read_packet(ByteView octets, Nesting nesting);
  void dispatch(uint16_t protocol, ByteView information, Nesting nesting);
  void read_multilink(ByteView information, Nesting nesting);
  void reassemble(const fragments::Fragment& fragment, Nesting nesting);
  void decompress(uint16_t protocol, ByteView information, Nesting nesting);
  void read_plaintext(const compression::Result& result, bool is_ascend, Nesting nesting);
  void note_uncompressed(uint16_t protocol, ByteView information, Nesting nesting);
  void deliver(uint16_t protocol, ByteView information);
  void report(const Findings& findings);

  const scenario::Options& options_;
  scenario::Stack stack_;  // that the layers below were made for
  std::optional<fragments::Reassembler> reassembler_;
  std::optional<compression::Receiver> decompressor_;
  std::optional<compression::Receiver> without_ccp_;  // for protocol 4021
  vj::Receiver headers_;

  Arrival arrival_;
  Received received_;
};

}  // namespace lowlink::live
