#pragma once

// The two receive buffers of PPP/COBS section 3.4: one frame can wait while others pass.

#include "core/cobs/ppp_cobs.h"
#include "core/line/splitter.h"

namespace lowlink::line {

class CobsResumption {
 public:
  struct Decoded {
    Bytes octets;  // with those of the preempted start, if the chunk resumes one
    size_t earlier = 0;
    cobs::PppDecoded outcome;  // offsets lie in the chunk
    bool resumes = false;
    bool too_long = false;
  };

  // Changes nothing.
  Decoded decode(ByteView chunk) const;

  // The chunk ended inside a block, and its frame now waits. A `doubtful` one may be no frame.
  void suspend(Frame& frame, const Decoded& decoded, RecordNumber record, bool doubtful);

  // The chunk ended its frame, for good or ill.
  void finish(Frame& frame, const Decoded& decoded, RecordNumber record);

  bool is_waiting() const { return waiting_.has_value(); }

 private:
  struct Waiting {
    Bytes octets;
    Pieces parts;
    LaterRecord completed_in;
    bool doubtful = false;
  };

  std::optional<Waiting> waiting_;
};

}  // namespace lowlink::line
