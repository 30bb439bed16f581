#pragma once

// A line of octets whose framing follows the negotiation, or is detected.

#include "core/line/cmux.h"
#include "core/line/cobs_line.h"
#include "core/line/frame_reader.h"
#include "core/link/ppp_link.h"

namespace lowlink::line {

class OctetLine {
 public:
  // Both arguments must outlive the line.
  OctetLine(const Preferences& preferences, PppLink& link);

  // Takes one direction's octets in any cut. Without a direction, they count as sent.
  Record receive(ByteView octets, const Arrival& arrival);

 private:
  struct Side {
    Side(const Preferences& preferences, Direction direction);

    Splitter splitter;
    FrameReader reader;
    unsigned epoch = 0;
    size_t text_checked = 0;  // how much of the splitter's octets is known to be text
    size_t text_shown = 0;

    std::optional<CobsLine> forced_cobs;
    CobsDetector cobs;
    CmuxDetector cmux;
    bool cmux_reported = false;
    bool damaged = false;
    unsigned good_in_a_row = 0;
  };

  Record receive_ppp(Side& side, ByteView octets, const Arrival& arrival);
  void read_chunk(Side& side, const Chunk& chunk, const Arrival& arrival, Record& record);
  std::optional<Frame> read_frame(Side& side, const Chunk& chunk, const Rules& rules,
                                  RecordNumber record);
  void add_frame(Side& side, Frame frame, const Arrival& arrival, Record& record);
  static void add_text(Side& side, const Chunk& chunk, size_t length, Record& record);
  static void show_pending_text(Side& side, Record& record);
  static void look_for_cmux(Side& side, ByteView octets, Record& record);

  PppLink* link_;
  PerDirection<Side> sides_;
  // Whether the line is octet-synchronous. Once either end has escaped LCP, it is not.
  std::optional<bool> synchronous_;
};

}  // namespace lowlink::line
