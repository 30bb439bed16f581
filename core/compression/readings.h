#pragma once

// Decompression where the capture does not tell the format, the direction, or both.
//
// A reading is one way to explain all packets so far: a receiver for each side of the link. Each
// packet is tried on each side of each reading, and in each candidate format on a side that has
// none yet. Readings that fall clearly behind the best are dropped. A packet is shown as the best
// reading has it, but only what all remaining readings agree on is called known, or a finding.

#include "core/compression/weighing.h"

namespace lowlink::compression {

struct Reading {
  Result result;
  Format format;
  Direction side = Direction::sent;  // without a direction in the capture, the names are arbitrary
  Source source;
  // False for an uncompressed packet that is sound, but that MPPC would send alike.
  bool format_proved = true;
};

class Readings {
 public:
  // The formats are known. With two receivers, which of them a packet is for is not.
  Readings(std::vector<Receiver> sides, Source source);

  // Finds the format among `candidates`. Unless `presumed`, packets are left alone until proved
  // LZS.
  Readings(std::vector<Format> candidates, size_t sides, bool presumed, bool process_mode_known);

  // Nothing if the packet is not known to be ours.
  std::optional<Reading> receive(ByteView information, const Arrival& arrival);

  void acknowledge_reset(uint16_t history_number);
  void note_loss();

 private:
  struct Side {
    std::optional<Receiver> receiver;
    bool process_mode_known = true;
    uint64_t last_source = 0;
    uint64_t last_destination = 0;
  };
  struct Hypothesis {
    std::vector<Side> sides;
    int score = 0;
    int proof = 0;
  };
  struct Candidate;

  std::vector<Candidate> try_all(ByteView information, const Arrival& arrival) const;
  void try_side(size_t hypothesis, size_t side, ByteView information, const Arrival& arrival,
                std::vector<Candidate>& candidates) const;
  void select(std::vector<Candidate>& candidates) const;
  void advance(const std::vector<Candidate>& candidates, bool repeated);
  Reading agree(std::vector<Candidate>& candidates) const;
  std::optional<Reading> judge(std::vector<Candidate>& candidates, ByteView information,
                               const Arrival& arrival);
  void start_over();
  bool worth_trying();

  std::vector<Hypothesis> hypotheses_;
  std::vector<Format> formats_;
  size_t side_count_;
  Source source_;
  bool process_mode_known_ = true;
  bool claimed_ = true;
  bool revocable_ = false;
  unsigned refusals_ = 0;
  unsigned faults_in_a_row_ = 0;
  Bytes last_tail_;
};

// Every format that packets can tell apart, the commoner first.
std::vector<Format> candidate_formats(dcp::Dialect dialect);

}  // namespace lowlink::compression
