#include "generator/faults/flow_feeder.h"

#include "generator/io/error.h"

namespace lowlink::faults {

std::optional<FlowFeeder::Time> FlowFeeder::next_frame() const {
  if (transmitter_.busy()) return free_at();
  const std::optional<Time> next = queues.next_ready(std::nullopt);
  return next ? std::optional(std::max(*next, free_at())) : std::nullopt;
}

void FlowFeeder::feed(Time now) {
  // A packet that a fault has held back goes before any other.
  if (!transmitter_.busy() || held_until_ != now) submit_next(now);
  if (transmitter_.busy() && held_until_ <= now) send_frame(now);
}

bool FlowFeeder::submit_next(Time now) {
  auto taken = queues.take(now, transmitter_.class_to_exceed());
  if (!taken) return false;
  if (!admit(*taken)) {
    queues.ended(taken->flow, now, now, true);
    return false;
  }
  const scenario::Flow& flow = setting_.scenario.flows[taken->flow];
  if (const auto why = too_long(taken->datagram.octets.size(), flow, setting_)) {
    fail("flow {}, packet {}: {}", flow.name, taken->number, *why);
  }

  PacketDraft draft = transmitter_.draft(std::move(taken->datagram), flow);
  std::unique_ptr<Injection> injection = placer_.next_for(taken->flow);
  // A fault may compress the header where the options do not.
  if (injection) draft.header.form = transmitter_.header_form(draft);
  const bool tried = injection && may_try(injection->fault, draft);
  const Injection* changed = tried && try_on_packet(*injection, draft, now) ? &*injection : nullptr;
  const transmit::Packet& packet =
      transmitter_.submit(draft, {.flow = taken->flow,
                                  .number = taken->number,
                                  .ready = taken->ready,
                                  .fault = changed != nullptr ? changed->fault.id : nullptr});
  submitted(packet, changed);
  if (injection && !(tried && attach(*injection, packet))) {
    placer_.put_back(*injection);
    injection.reset();
  }
  unfinished_.push_back(std::move(injection));
  return true;
}

bool FlowFeeder::may_try(const Fault& fault, const PacketDraft& draft) const {
  if (fault.acts_on_frames() && transmitter_.holds_preempted_frame()) return false;
  if (fault.acts_on<FragmentDraft>() && !draft.suspendable) return false;
  if (fault.acts_on<SessionDraft>() && transmitter_.busy()) return false;
  return would_reach(fault, draft);
}

// Returns whether the fault's impact is on the packet. A fault of the session goes ahead of it.
bool FlowFeeder::try_on_packet(Injection& injection, PacketDraft& draft, Time now) {
  injection.receiver = receiver_state();
  if (injection.act_on(draft.header)) return true;
  SessionDraft session{.packet = &draft};
  if (injection.act_on(session)) held_until_ = play(session, injection, now);
  if (!session.ignores_reset && !injection.act_on(draft)) return false;
  // Such a fault was worked out for the IP packet, which therefore keeps its header.
  draft.header.form = {};
  return true;
}

// Returns false if the fault has not acted on the packet, and cannot act on its frames either.
bool FlowFeeder::attach(Injection& injection, const transmit::Packet& packet) {
  constexpr size_t least_to_cut = 9;  // so that each of three fragments has some data
  const Fault& fault = injection.fault;
  const bool cuts = fault.acts_on<FragmentDraft>() && packet.encoding.in_fragments &&
                    packet.sent().size() - packet.elided >= least_to_cut;
  if (!cuts && !injection.has_acted() && !fault.acts_on_frames()) return false;
  transmitter_.attach(injection, cuts ? std::optional(fault.fragments) : std::nullopt);
  return true;
}

void FlowFeeder::send_frame(Time start) {
  Injection* const first = unfinished_.back().get();
  const bool may_act = first != nullptr && !first->has_acted();
  if (may_act) first->receiver = receiver_state();

  std::optional<Time> urgent;
  std::optional<Time> suspended_at;
  do {
    if (setting_.interrupts_frames()) urgent = queues.next_ready(transmitter_.class_to_exceed());
    suspended_at = transmitter_.fill(start, urgent);
  } while (suspended_at && submit_next(*suspended_at));
  transmit::Frame frame = transmitter_.send(start, urgent);

  const transmit::Piece& last = frame.pieces.back();
  if (!last.suspended) frame.fault = last.packet->fault;
  const Injection* acted = may_act && first->has_acted() ? first : nullptr;
  if (acted != nullptr) frame.fault = acted->fault.id;
  const Carried carried = carry(frame, acted);
  if (last.suspended) return;

  const Injection* injection = unfinished_.back().get();
  const bool has_fault = injection != nullptr && injection->has_acted();
  if (injection != nullptr && !has_fault) placer_.put_back(*injection);
  unfinished_.pop_back();
  queues.ended(last.packet->flow.value_or(0), transmitter_.free_at(), carried.arrival,
               carried.delivered && !has_fault);
}

}  // namespace lowlink::faults
