#pragma once

// A bit-synchronous line, carrying PPP or Frame Relay. Until a frame shows the bit order and
// whether the line is NRZI, every coding that the preferences leave is followed.

#include <deque>

#include "core/hdlc/bit_stuffing.h"
#include "core/line/diagnosis.h"
#include "core/line/frame_check.h"
#include "core/link/ppp_link.h"

namespace lowlink::line {

class BitLine {
 public:
  // Both arguments must outlive the line.
  BitLine(const Preferences& preferences, PppLink& link);

  // Takes one direction's bits in any cut. Without a direction, they count as sent.
  Record receive(ByteView octets, const Arrival& arrival);

 private:
  struct Coding {
    explicit Coding(hdlc::LineCoding line_coding) : coding(line_coding), coder(line_coding) {}

    hdlc::LineCoding coding;
    hdlc::LineCoder coder;
    hdlc::BitUnstuffer unstuffer;
    std::vector<hdlc::BitFrame> frames;  // of this record
    std::optional<hdlc::BitFrame> lone;  // a good frame that did not decide by itself
    unsigned frames_seen = 0;
  };

  // A record that may hold the start of a frame.
  struct Recent {
    RecordNumber record = 0;
    uint64_t start = 0;  // in octets of the line
    size_t length = 0;
    LaterRecord completed_in;
  };

  struct Side {
    std::vector<Coding> codings;
    Source source;
    bool decided = false;  // codings has one entry
    std::deque<Recent> recent;
    uint64_t octets = 0;
    unsigned failures_in_a_row = 0;
    unsigned epoch = 0;
    FrameCheck check;
    Diagnosis diagnosis;
  };

  void start_over(Side& side, bool deciding) const;
  static void detect(Side& side, const Rules& rules, RecordNumber record);
  Frame read(Side& side, hdlc::BitFrame bits, const Arrival& arrival);
  static void locate(Side& side, const hdlc::BitFrame& bits, Frame& frame);
  void deliver(Frame& frame, const Arrival& arrival);
  static void end_record(Side& side, Record& record);

  const Preferences* preferences_;
  PppLink* link_;
  PerDirection<Side> sides_;
  std::optional<bool> frame_relay_;
};

}  // namespace lowlink::line
