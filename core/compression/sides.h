#pragma once

// Decompression in known header formats, where the capture does not tell which side of the link a
// packet is from, or the process mode, or both.
//
// A hypothesis is one way to explain all packets of one history so far. Each packet is tried on
// each side of each hypothesis, and those that fall clearly behind are dropped.

#include "core/compression/weighing.h"

namespace lowlink::compression {

class Sides {
 public:
  struct Weighed {
    Reading reading;  // as the best hypothesis has it, less what the others do not confirm
    Weight weight;
  };

  // `fresh` holds an unused receiver for each side: one, or two.
  Sides(std::vector<Receiver> fresh, bool process_mode_known);

  Weighed receive(ByteView information, const Arrival& arrival);
  void acknowledge_reset(uint16_t history_number);
  void note_loss() { ++losses_; }

  const Format& format() const { return fresh_[0].format(); }

 private:
  struct Side {
    Receiver receiver;
    bool process_mode_known = true;
    uint64_t last_source = 0;
    uint64_t last_destination = 0;
  };
  struct Hypothesis {
    std::vector<Side> sides;
    int score = 0;
  };
  struct Candidate;
  using Hypotheses = std::vector<Hypothesis>;

  struct History {
    Hypotheses hypotheses;
    unsigned losses = 0;
  };

  Hypotheses& hypotheses_of(uint16_t number);
  Hypothesis start(bool from_start) const;
  int weigh_history_number(uint16_t number, size_t field_size) const;
  void try_side(const Hypothesis& hypothesis, size_t side, ByteView information,
                const Arrival& arrival, std::vector<Candidate>& candidates) const;
  Hypotheses advance(const std::vector<Candidate>& candidates) const;

  std::vector<Receiver> fresh_;
  bool process_mode_known_;
  bool one_numbering_;  // both sides read the same history number from a packet
  std::map<uint16_t, History> histories_;
  unsigned losses_ = 0;
};

}  // namespace lowlink::compression
