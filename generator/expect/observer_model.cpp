#include "generator/expect/observer_model.h"

namespace lowlink::expect {
namespace {

using scenario::Compression;
using scenario::Setting;

bool needs_no_inference(const Setting& setting) {
  return setting.captures_negotiation() || setting.stack.framing.zero_delimited();
}

bool is_opaque(const Setting& setting) {
  const scenario::Capture& capture = setting.scenario.capture;
  const ppp::LcpOptions own = setting.lcp_options();
  if (!needs_no_inference(setting)) {
    return !own.prefixes.empty() || (setting.captures_line() && setting.fcs() == FcsWidth::none);
  }
  constexpr size_t around_options = 12;
  const size_t request =
      (ppp::write_options(own).size() + around_options) * (setting.captures_line() ? 2 : 1);
  if (capture.snapshot_length.value_or(SIZE_MAX) < request) return true;
  const ppp::LcpOptions other = setting.reverse().lcp_options();
  return !capture.directions &&
         (own.prefixes != other.prefixes || own.header_format != other.header_format ||
          own.short_sequence != other.short_sequence);
}

bool has_state(const PacketFacts& packet) {
  return packet.pdu || packet.in_fragments;
}

}  // namespace

ObserverModel::ObserverModel(const scenario::Scenario& scenario)
    : directed_(scenario.capture.directions),
      on_line_(Setting(scenario, Direction::sent).captures_line()),
      snapshots_(scenario.capture.snapshot_length.has_value()) {
  for (const Direction direction : both_directions) {
    const Setting setting(scenario, direction);
    views_[direction] = {.settled = needs_no_inference(setting),
                         .opaque = is_opaque(setting) || is_opaque(setting.reverse()),
                         .layered = setting.has_fragments() || setting.compresses_link()};
  }
}

void ObserverModel::miss(Direction direction, FrameNumber frame) {
  // On a line, the flag that opens the next frame has gone too.
  views_[direction].last_missed = frame + (on_line_ ? 1 : 0);
}

bool ObserverModel::can_rebuild(const View& view, const PacketFacts& packet) const {
  if (view.opaque || packet.needs_from <= view.last_missed) return false;
  return !has_state(packet) || (!shaken_ && (view.settled || packet.is_ip));
}

Expectation ObserverModel::observe(Direction direction, Outcome outcome, bool cut) {
  View& view = views_[direction];
  const bool has_holes = snapshots_ && view.last_missed > 0;
  const bool knows_framing = view.settled && !view.opaque && !has_holes;
  const bool sure = knows_framing && !shaken_ && (directed_ || !view.layered) &&
                    std::ranges::all_of(outcome.packets, [&](const PacketOutcome& sent) {
                      return can_rebuild(view, *sent.packet);
                    });
  const bool troubled =
      !outcome.framing.says_nothing() || !outcome.above.says_nothing() || !outcome.faults.empty();
  shaken_ |= view.layered && ((troubled && !sure) || (cut && on_line_));

  Expectation expectation{.faults = std::move(outcome.faults)};
  Verdict& verdict = expectation.verdict;
  if (knows_framing) verdict.add(outcome.framing);
  if (sure) verdict.add(outcome.above);
  verdict.any_finding |= shaken_ || view.opaque || (troubled && !sure) || (has_holes && on_line_);
  verdict.any_delivery |=
      outcome.framing.any_delivery || outcome.above.any_delivery || view.opaque || cut;
  for (const PacketOutcome& sent : outcome.packets) add_packet(view, sent, cut, expectation);
  return expectation;
}

void ObserverModel::add_packet(View& view, const PacketOutcome& sent, bool cut,
                               Expectation& expectation) const {
  const PacketFacts& packet = *sent.packet;
  if (!packet.fingerprint) {
    expectation.verdict.any_delivery = true;
    return;
  }
  Fate fate = sent.fate;
  if (cut || !can_rebuild(view, packet)) {
    if (fate == Fate::deliver || has_state(packet)) fate = Fate::may_deliver;
    // The start of a packet whose fragment was cut short may go up, as that of any cut frame does.
    expectation.verdict.any_delivery |= snapshots_ && !(packet.pdu && packet.pdu->compressed);
  }
  view.settled |= fate == Fate::deliver && (has_state(packet) || !view.layered);
  expectation.packets.push_back({packet.name, fate, *packet.fingerprint});
}

Conditions conditions_of(const scenario::Scenario& scenario) {
  Conditions conditions;
  for (const Direction direction : both_directions) {
    const Setting setting(scenario, direction);
    if (setting.has(Compression::Type::ipcomp)) conditions.payload = Payload::ip_payload;
    if (setting.stack.framing.zero_delimited()) conditions.payload = Payload::frame;
    if (setting.has(Compression::Type::lzs_dcp) &&
        setting.dcp_format().dialect == dcp::Dialect::draft) {
      conditions.preferences["dcp_dialect"] = "draft";
    }
    if (const TrailingCrc crc = setting.crc(); crc.model != nullptr) {
      conditions.preferences["cobs_crc"] = crc.model->name;
      if (crc.big_endian) conditions.preferences["cobs_crc_big_endian"] = "TRUE";
    }
  }
  return conditions;
}

}  // namespace lowlink::expect
