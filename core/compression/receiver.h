#pragma once

#include <map>
#include <memory>

#include "core/compression/receiving.h"

namespace lowlink::compression {

// One direction's decompressor in a known format. A copy shares each history until it changes.
class Receiver {
 public:
  // `from_start`: the sender's first packet is still to come, so its histories are empty.
  Receiver(const Format& format, bool from_start) : format_(format), from_start_(from_start) {}

  Result receive(ByteView information, const Arrival& arrival);

  // Stac's Reset-Ack: the history's data is accepted again. It is empty, if the Reset-Ack is
  // `certainly` of this direction.
  void acknowledge_reset(uint16_t history_number, bool certainly = true);
  bool awaits_reset(uint16_t history_number) const;

  // A lower layer lost a frame. Without sequence numbers, any history may now lack a packet.
  void note_loss() { ++losses_; }

  // For LZS-DCP, when its process mode shows late. The histories stay.
  void process_uncompressed();

  const Format& format() const { return format_; }
  bool from_start() const { return from_start_; }
  Range history_field() const;
  uint16_t history_of(ByteView information) const;
  size_t histories_in_use() const { return contexts_.size(); }
  bool operator==(const Receiver& other) const;

 private:
  Result receive_in(Context& context, ByteView information, const Arrival& arrival) const;
  Result receive_hoping(Context& context, ByteView information, const Arrival& arrival) const;
  Context new_context() const;
  Context& own_context(uint16_t history_number);

  Format format_;
  bool from_start_;
  unsigned losses_ = 0;
  std::map<uint16_t, std::shared_ptr<Context>> contexts_;
};

// Such as "LZS-DCP, 1 history, sequence number and LCB, process mode None". Of an inferred format,
// only what packets show.
std::string describe(const Format& format, bool inferred);

}  // namespace lowlink::compression
