#pragma once

#include "core/framing/ppp_cobs_deframer.h"
#include "generator/scenario/options.h"

namespace lowlink::live {

// Finds the frames of a line whose options are known, and may change from one frame to the next.
// Unlike the analyzer it guesses nothing: what a device must discard, it discards.
class LineReceiver {
 public:
  // `options` are those of the received direction. They must outlive the receiver.
  explicit LineReceiver(const scenario::Options& options);
  LineReceiver(const LineReceiver&) = delete;
  LineReceiver& operator=(const LineReceiver&) = delete;

  // Takes octets in any cut. Each frame has been checked, and is good if it is deliverable().
  void receive(ByteView octets, const FrameReceiver& deliver);

 private:
  std::optional<Frame> read_between_flags(const Chunk& chunk, RecordNumber record);
  void check(Frame& frame) const;

  const scenario::Options& options_;
  CobsResumption resumption_;
  std::unique_ptr<Deframer> deframer_;
  RecordNumber reads_ = 0;
};

}  // namespace lowlink::live
