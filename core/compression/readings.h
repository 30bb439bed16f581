#pragma once

// The compressed packets of one direction, or those that have no direction, read with whatever is
// known of their format.
//
// Where the format is not known, every candidate reads every packet until it falls clearly behind.
// A packet is shown as the best has it, but only what all that remain agree on is called known, or
// a finding.

#include "core/inference/direction_resolver.h"

namespace lowlink::compression {

class Readings {
 public:
  // The formats are known. With two receivers, which of them a packet is for is not.
  Readings(std::vector<Receiver> sides, Source source);

  // Finds the format among `candidates`; two sides are taken to share it. Unless `presumed`,
  // packets are left alone until proved ours.
  Readings(std::vector<Format> candidates, size_t sides, bool presumed, bool process_mode_known);

  // Nothing if the packet is not known to be ours.
  std::optional<Reading> receive(ByteView information, const Arrival& arrival);

  // What the packet would say for itself. No history moves on.
  payload::Evidence probe(ByteView information, const Arrival& arrival);

  // Whether the packet is not of the inferred format, which only one end is known to use.
  bool leaves_to_other_end(ByteView information, const Arrival& arrival);

  // See Receiver for these.
  bool takes_uncompressed() const;
  void receive_uncompressed(ByteView packet, const Arrival& arrival);
  void acknowledge_reset(uint16_t history_number);
  void note_loss(bool unread);
  // An end has asked for a reset.
  void suspect_loss();

  // Whether packets are known to be ours.
  bool is_claimed() const { return claimed_; }

 private:
  struct Contender {
    inference::DirectionResolver sides;
    int score = 0;
    int proof = 0;
    inference::DirectionResolver::Weighed last;
  };

  std::vector<Contender> all_contenders() const;
  bool worth_trying();
  void try_all(ByteView information, const Arrival& arrival);
  void compare_plaintexts();
  std::optional<Reading> judge(const Arrival& arrival);
  Reading agree();

  std::optional<Receiver> certain_;  // the format and the side are both known
  std::vector<Contender> contenders_;
  std::vector<Format> formats_;
  size_t side_count_;
  Source source_;
  bool process_mode_known_ = true;
  bool claimed_ = true;
  bool revocable_ = false;
  bool may_be_mppc_ = true;
  bool plain_mppc_ = false;  // the present packet
  unsigned refusals_ = 0;
  unsigned suspicion_ = 0;
  Bytes last_tail_;
};

// Every format that packets can tell apart, the commoner first.
std::vector<Format> candidate_formats(dcp::Dialect dialect);

}  // namespace lowlink::compression
