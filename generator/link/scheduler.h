#pragma once

#include "generator/link/feeds.h"
#include "generator/link/fragmenter.h"
#include "generator/link/station.h"

namespace lowlink::link {

// Sends one direction's traffic, the most urgent class first. It knows when each flow's next packet
// will be ready, so it builds a frame whole, suspended or preempted at the octet where that
// happens.
//
// These rules keep compressed packets in order:
// - A packet whose history an unfinished packet holds goes uncompressed.
// - A packet that overtakes one of Van Jacobson's goes as plain IP.
// - Under Deflate no packet overtakes another, since it would enter the history even uncompressed.
// - Resets wait until no packet is unfinished.
class Scheduler {
 public:
  Scheduler(Station& station, const Sources& sources);

  std::optional<Time> next_step() const;
  // Sends one frame, or does one duty. `now` is next_step().
  void step(Time now);

  Feeds feeds;

 private:
  // Returns whether a packet more urgent than the unfinished ones was ready.
  bool admit_next(Time now);
  bool allows_overtaking() const { return !setting_.has(scenario::Compression::Type::deflate); }
  std::optional<Time> next_urgent() const;

  void send_frame(Time start);
  Parcel fill(Time start);
  void fill_compact(Parcel& parcel, Time start);
  void note_acted(Parcel& parcel, Transit& transit);
  void retire(const Line::Passage& passage);

  Station& station_;
  const scenario::Setting& setting_;
  Line& line_;
  Fragmenter fragmenter_;
  std::vector<Transit> unfinished_;  // each more urgent than the one before
  Time held_until_{};
};

}  // namespace lowlink::link
