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

  // receive() in two steps, for a caller that may not keep the outcome.
  struct Trial {
    Result result;
    Context context;
    bool new_history = false;
  };
  Trial try_receive(ByteView information, const Arrival& arrival) const;
  void adopt(const Trial& trial);

  // Stac's Reset-Ack: the history's data is accepted again. It is empty, if the Reset-Ack is
  // `certainly` of this direction.
  void acknowledge_reset(uint16_t history_number, bool certainly = true);
  bool awaits_reset(uint16_t history_number) const;

  // A lower layer lost a frame. Where no check would tell, every history becomes unknown.
  void note_loss();

  const Format& format() const { return format_; }
  // For a parameter that is settled late. The histories stay.
  void set_format(const Format& format) { format_ = format; }
  size_t histories_in_use() const { return contexts_.size(); }
  bool operator==(const Receiver& other) const;

 private:
  uint16_t history_of(ByteView information) const;
  Context new_context() const;
  Context& own_context(uint16_t history_number);
  Result receive_in(Context& context, ByteView information, const Arrival& arrival) const;

  Format format_;
  bool from_start_;
  std::map<uint16_t, std::shared_ptr<Context>> contexts_;
};

// Such as "LZS-DCP, 1 history, sequence number and LCB, process mode None". Of an inferred format,
// only what packets show.
std::string describe(const Format& format, bool inferred);

}  // namespace lowlink::compression
