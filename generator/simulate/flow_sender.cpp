#include "generator/simulate/flow_sender.h"

#include <fmt/core.h>

namespace lowlink::simulate {

using faults::Injection;
using faults::SessionDraft;
using transmit::FragmentDraft;
using transmit::HeaderDraft;
using transmit::Packet;
using transmit::PacketDraft;

FlowSender::FlowSender(Endpoint& end, const traffic::Sources& sources)
    : FlowFeeder(end.setting, end.transmitter, end.placer, sources), end_(end) {
  for (const scenario::Flow& flow : end.setting.scenario.flows) {
    reports_.push_back(
        {flow.name, end.setting.direction, static_cast<uint16_t>(flow.class_number)});
  }
}

std::optional<Time> FlowSender::next_step() const {
  const std::optional<Time> frame = next_frame();
  const std::optional<Time> reset = end_.next_reset();
  if (!reset || transmitter_.busy()) return frame;
  return std::min(frame.value_or(Time::max()), std::max(*reset, free_at()));
}

void FlowSender::step(Time now) {
  if (!transmitter_.busy() && end_.next_reset().value_or(Time::max()) <= now) {
    return end_.handle_reset(now);
  }
  feed(now);
}

bool FlowSender::admit(traffic::FlowQueues::Taken& taken) {
  reports_[taken.flow].packets = taken.number;
  if (const Packet* other = transmitter_.under_way()) ++report_of(*other).suspensions;
  return true;
}

// A fault waits until earlier ones have had their effect.
bool FlowSender::would_reach(const faults::Fault& fault, const PacketDraft& draft) const {
  if (fault.acts_on_frames()) return true;
  const expect::ReceiverModel& far_end = end_.far_end;
  if (!far_end.reassembly.in_step(draft.class_number)) return false;
  if (fault.acts_on<FragmentDraft>()) return true;
  if (fault.acts_on<SessionDraft>() && end_.peer().transmitter.busy()) return false;
  const vj::Form& form = draft.header.form;
  if (fault.acts_on<HeaderDraft>() && form.protocol == ppp::protocol::vj_compressed &&
      !far_end.headers.in_step(form.slot)) {
    return false;
  }
  return !draft.compress || far_end.histories.in_step(draft.history.number);
}

Time FlowSender::play(const SessionDraft& session, const Injection& injection, Time now) {
  // The request crosses no packet, and is obeyed when none is unfinished: after this one.
  if (session.ignores_reset) {
    now = end_.peer().request_reset(session.packet->history.number, std::max(now, end_.arrival()));
  }
  return end_.play(session, injection, now);
}

void FlowSender::submitted(const Packet& packet, const Injection* changed) {
  const scenario::Flow& flow = setting_.scenario.flows[packet.flow.value_or(0)];
  const char* suffix = flow.direction == setting_.direction ? "" : ".reply";
  std::string name = fmt::format("{}{}#{}", flow.name, suffix, packet.number);
  facts_[&packet] = expect::facts_of(packet, std::move(name), setting_, end_.payload, changed);
}

FlowSender::Carried FlowSender::carry(transmit::Frame& frame, const Injection* acted) {
  expect::FrameFacts facts;
  for (const transmit::Piece& piece : frame.pieces) {
    facts.packets.push_back(facts_.at(piece.packet.get()));
  }
  const bool damaged = acted != nullptr && !acted->fault.acts_on<FragmentDraft>();
  if (damaged) facts.framing = acted->impact;
  if (acted != nullptr && !damaged) facts.fragment = acted->impact.verdict;

  const bool delivered = end_.carry(frame, facts, damaged);
  count(frame);
  if (const transmit::Piece& last = frame.pieces.back(); !last.suspended) {
    facts_.erase(last.packet.get());
    Time& worst_delay = report_of(*last.packet).worst_delay;
    worst_delay = std::max(worst_delay, end_.arrival() - last.packet->ready);
  }
  return {end_.arrival(), delivered};
}

// The flows that share a frame divide its line octets by their parts of its content.
void FlowSender::count(const transmit::Frame& frame) {
  size_t content_left = 0;
  for (const transmit::Piece& piece : frame.pieces) content_left += piece.content.length;
  size_t line_left = frame.line.size();
  for (const transmit::Piece& piece : frame.pieces) {
    const size_t share = &piece == &frame.pieces.back()
                             ? line_left
                             : line_left * piece.content.length / std::max<size_t>(content_left, 1);
    content_left -= piece.content.length;
    line_left -= share;
    report_of(*piece.packet).count(piece, share, frame.preempted);
  }
}

void FlowSender::add_reports(std::vector<FlowReport>& reports) const {
  for (size_t i = 0; i < reports_.size(); ++i) {
    if (setting_.scenario.flows[i].sends_in(setting_.direction)) reports.push_back(reports_[i]);
  }
}

}  // namespace lowlink::simulate
