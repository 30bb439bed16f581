#pragma once

// Resets of compression histories, in both directions: RFC 1962 section 3.1, RFC 1967 section 3.5,
// RFC 1974 section 2.5.4 and RFC 1979 section 2.

#include "generator/live/peer/outbox.h"
#include "generator/live/peer/totals.h"
#include "generator/live/receive/packet_receiver.h"

namespace lowlink::live {

class Resets {
 public:
  // `sending` are the options of the sent direction. All must outlive this.
  Resets(const scenario::Options& sending, Outbox& outbox, PacketReceiver& receiver,
         LinkTotals& totals)
      : sending_(sending), outbox_(outbox), receiver_(receiver), totals_(totals) {}

  // Asks for the resets that a frame shows to be needed, and notes those that it asks for. A
  // request is repeated if packets are still discarded `patience` later.
  void take(const Received& received, Time now, Time patience);
  // Takes CCP's Reset-Request or Reset-Ack. Returns false for any other packet.
  bool take_ccp(ByteView information);
  // Obeys the device's requests, once no packet is unfinished.
  void advance(Time now);
  // Call it when the histories have started afresh.
  void forget();

 private:
  struct Request {
    uint8_t identifier = 0;
    Time sent{};
    bool is_answered = false;
  };

  void note_request(uint16_t history, uint8_t identifier);

  const scenario::Options& sending_;
  Outbox& outbox_;
  PacketReceiver& receiver_;
  LinkTotals& totals_;
  std::map<uint16_t, Request> own_;      // the last, by history
  std::map<uint16_t, uint8_t> to_obey_;  // identifiers, by history
  uint8_t identifier_ = 0;
};

}  // namespace lowlink::live
