#include "generator/link/station.h"

#include "core/ppp/protocol.h"
#include "generator/link/fragmenter.h"
#include "generator/link/messages.h"

namespace lowlink::link {

using scenario::Compression;

Station::Station(const scenario::Setting& way, Recorder& recorder, const Sinks& sinks,
                 std::vector<uint64_t>& injected)
    : setting(way), line(setting, recorder, sinks), packer(setting), placer(setting, injected) {}

Time Station::send_alone(Transit transit, faults::FrameDraft draft, bool with_address,
                         Time earliest, const faults::Fault* fault) {
  Parcel parcel{.draft = std::move(draft), .fault = fault};
  Fragmenter::add_whole(parcel, transit, line.framer, with_address);
  line.send(parcel, std::max(earliest, line.free_at()));
  pass_on_failures();
  return line.arrival();
}

Time Station::say(const faults::Message& message, Time earliest, const faults::Fault* fault) {
  if (message.unframed) {
    line.send_unframed(message.information, std::max(earliest, line.free_at()), message.verdict,
                       fault);
    return line.arrival();
  }
  faults::FrameDraft draft = line.framer.draft(uses_defaults(message));
  draft.verdict = message.verdict;
  // RFC 1570 2.1: the control protocols keep their FCS when the others have none.
  if (draft.fcs == FcsWidth::none && ppp::is_control(message.protocol)) draft.fcs = FcsWidth::fcs16;
  if (message.escapes_address) draft.accm.set(hdlc::all_stations);
  const bool with_address = !message.without_address &&
                            (message.protocol == ppp::protocol::lcp || !setting.stack.ppp.acfc);
  return send_alone(packer.pack(packer.draft(message), {.title = message.title, .ready = earliest},
                                line.next_frame()),
                    std::move(draft), with_address, earliest, fault);
}

Time Station::play(const faults::SessionDraft& draft, const faults::Fault& fault, Time earliest) {
  for (const faults::Message& message : draft.messages) {
    Station& speaker = message.direction == setting.direction ? *this : peer();
    const bool at_fault = message.verdict.must.any() || message.verdict.noted;
    earliest = speaker.say(message, earliest, at_fault ? &fault : nullptr) + message.pause;
  }
  if (draft.resets_histories) {
    packer.compressor.reset(1);
    peer().packer.compressor.reset(1);
  }
  return earliest;
}

Time Station::request_reset(uint16_t history, Time earliest) {
  ++reset_identifier_;
  if (peer().setting.has(Compression::Type::lzs_dcp)) {
    send_alone(
        packer.pack_reset_request(history, {.title = "DCP Reset-Request", .ready = earliest}),
        line.framer.draft(), !setting.stack.ppp.acfc, earliest, nullptr);
  } else {
    say(reset_message(setting, ppp::Code::reset_request, reset_identifier_, history), earliest);
  }
  peer().duties_.emplace(line.arrival(), Duty{true, history, reset_identifier_});
  return line.arrival();
}

void Station::pass_on_failures() {
  if (line.receiver.headers.take_retransmission()) packer.header_compressor.refresh();
  for (const uint16_t history : line.receiver.histories.take_requests()) {
    peer().duties_.emplace(line.arrival(), Duty{false, history});
  }
}

std::optional<Time> Station::next_duty() const {
  if (duties_.empty()) return std::nullopt;
  return duties_.begin()->first;
}

void Station::do_duty(Time now) {
  const Duty duty = duties_.begin()->second;
  duties_.erase(duties_.begin());
  if (!duty.obey) {
    request_reset(duty.history, now);
    return;
  }
  packer.compressor.reset(duty.history);
  const bool with_ack = !setting.has(Compression::Type::lzs_dcp) && !setting.has_extended_stac();
  if (with_ack)
    say(reset_message(setting, ppp::Code::reset_ack, duty.identifier, duty.history), now);
  line.receiver.histories.obeyed(duty.history, with_ack);
}

}  // namespace lowlink::link
