#include "generator/link/scheduler.h"

#include <utility>

#include "generator/link/admission.h"

namespace lowlink::link {

using scenario::Fragments;

Scheduler::Scheduler(Station& station, const Sources& sources)
    : feeds(station.setting, sources),
      station_(station),
      setting_(station.setting),
      line_(station.line),
      fragmenter_(setting_, line_.framer) {}

std::optional<Time> Scheduler::next_step() const {
  const Time free_at = std::max(line_.free_at(), held_until_);
  if (!unfinished_.empty()) return free_at;
  std::optional<Time> next = feeds.next_ready();
  if (const auto duty = station_.next_duty(); duty && (!next || duty < next)) next = duty;
  return next ? std::optional(std::max(*next, free_at)) : std::nullopt;
}

void Scheduler::step(Time now) {
  if (unfinished_.empty() && station_.next_duty().value_or(Time::max()) <= now) {
    station_.do_duty(now);
    return;
  }
  // A packet that a fault has held back goes before any other.
  const bool held_back = !unfinished_.empty() && held_until_ == now;
  if (!held_back) admit_next(now);
  if (held_until_ <= now) send_frame(now);
  station_.in_packet = !unfinished_.empty();
}

bool Scheduler::admit_next(Time now) {
  if (!unfinished_.empty() && !allows_overtaking()) return false;
  const auto offer = feeds.most_urgent(
      now,
      unfinished_.empty() ? std::nullopt : std::optional(unfinished_.back().packet->class_number));
  if (!offer) return false;
  if (!unfinished_.empty() && std::exchange(unfinished_.back().under_way, false)) {
    feeds.count_suspension(*unfinished_.back().packet);
  }
  Packet packet;
  traffic::Datagram datagram = feeds.take(*offer, packet);
  Admitted admitted = admit(station_, std::move(datagram), std::move(packet), unfinished_, now);
  if (admitted.start > now) held_until_ = admitted.start;
  unfinished_.push_back(std::move(admitted.transit));
  return true;
}

std::optional<Time> Scheduler::next_urgent() const {
  if (!allows_overtaking()) return std::nullopt;
  return feeds.next_ready(unfinished_.back().packet->class_number);
}

void Scheduler::note_acted(Parcel& parcel, Transit& transit) {
  if (!transit.injection) return;
  station_.placer.acted(*transit.injection);
  parcel.fault = &transit.injection->fault;
  transit.injection.reset();
}

void Scheduler::send_frame(Time start) {
  const size_t first = unfinished_.size() - 1;
  std::optional<Parcel> preempted = std::exchange(unfinished_[first].preempted, std::nullopt);
  Parcel parcel = preempted ? std::move(*preempted) : fill(start);

  // A receiver keeps one preempted frame, and a frame with a fault has no other peculiarity.
  Transit& transit = unfinished_[first];
  const bool preemptible = setting_.has(scenario::Framing::Type::ppp_cobs) &&
                           setting_.stack.framing.preemption && !parcel.pieces.front().compact &&
                           !transit.faulted && !any_preempted(unfinished_);
  const Line::Passage passage =
      line_.send(parcel, start, transit.injection, preemptible ? next_urgent() : std::nullopt);
  if (passage.fault_acted) note_acted(parcel, transit);
  transit.under_way |= parcel.pieces.size() == 1 && unfinished_.size() == first + 1;
  if (passage.preempted) transit.preempted.emplace(std::move(parcel));
  feeds.count(passage.frame, !passage.preempted);
  station_.pass_on_failures();
  if (!passage.preempted) retire(passage);
}

Parcel Scheduler::fill(Time start) {
  Transit& transit = unfinished_.back();
  Parcel parcel{.draft = line_.framer.draft()};
  if (!transit.facts->in_fragments) {
    Fragmenter::add_whole(parcel, transit, line_.framer, !setting_.stack.ppp.acfc);
  } else if (setting_.has(Fragments::Type::compact)) {
    fill_compact(parcel, start);
  } else if (fragmenter_.add_multilink(parcel, transit)) {
    note_acted(parcel, transit);
  }
  const Piece& piece = parcel.pieces.back();
  if (!piece.suspended && piece.packet->fault != nullptr) parcel.fault = piece.packet->fault;
  return parcel;
}

// A packet with a fault shares no frame, so that the fault harms it alone.
void Scheduler::fill_compact(Parcel& parcel, Time start) {
  const bool follows_frame = line_.follows_frame(start);
  for (Time now = start;;) {
    Transit& transit = unfinished_.back();
    const std::optional<Time> urgent = next_urgent();
    const auto budget = urgent ? line_.octets_between(start, *urgent) : std::nullopt;
    if (fragmenter_.add_compact(parcel, transit, budget, follows_frame))
      note_acted(parcel, transit);
    parcel.pieces.back().start = now;
    transit.under_way = true;
    if (transit.rest().empty() || transit.faulted || !budget) return;

    now = start + line_.time_of(line_.framer.length_of(parcel.draft.content, follows_frame));
    if (!admit_next(now)) return;
    const Transit& next = unfinished_.back();
    if (next.faulted || !next.facts->in_fragments || !fragmenter_.has_room(parcel, next)) return;
  }
}

void Scheduler::retire(const Line::Passage& passage) {
  if (passage.packets.empty()) return;
  const Transit& transit = unfinished_.back();
  if (transit.injection) station_.placer.declined(*transit.injection);
  const bool has_fault = transit.faulted && !transit.injection;
  feeds.ended(*transit.packet, passage.frame.end,
              !has_fault && passage.packets.front().fate == expect::Fate::deliver);
  unfinished_.pop_back();
}

}  // namespace lowlink::link
