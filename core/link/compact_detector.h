#pragma once

// Without a negotiation, a frame that does not start with FF is either compact fragments or a
// packet with its address and control fields left out. This decides which, for one direction.

#include "core/compression/readings.h"
#include "core/link/results.h"

namespace lowlink {

class CompactDetector {
 public:
  enum class Verdict : uint8_t { open, plain, compact };

  // Decides for plain if the frame reads as a packet with a valid header.
  void weigh_as_plain(ByteView frame, const Arrival& arrival);

  // A layer above has made sense of the frame as a packet.
  void confirm_plain(const Arrival& arrival) {
    if (verdict_ == Verdict::open) decide(Verdict::plain, arrival);
  }

  // Takes one fragment of the frame as the reassembler left it.
  void weigh_fragment(const fse::FrameFragment& fragment, const fragments::Outcome& outcome,
                      const Arrival& arrival);

  Verdict verdict() const { return verdict_; }
  RecordNumber decided_in() const { return decided_in_; }
  // Whether the last fragments spoke for compact at all.
  bool leans_compact() const;

 private:
  bool proves_lzs(ByteView packet, const Arrival& arrival);
  void decide(Verdict verdict, const Arrival& arrival);

  Verdict verdict_ = Verdict::open;
  RecordNumber decided_in_ = 0;
  int bits_ = 0;
  std::optional<compression::Readings> probe_;
};

}  // namespace lowlink
