#include "core/link/link_options.h"

#include <fmt/core.h>

namespace lowlink {
namespace {

std::optional<FragmentFormat> fragment_format(const ppp::LcpOptions& options) {
  if (options.header_format) {
    switch (options.header_format->code) {
      case ppp::HeaderCode::long_sequence: return FragmentFormat::long_sequence;
      case ppp::HeaderCode::short_sequence: return FragmentFormat::short_sequence;
      case ppp::HeaderCode::compact_basic: return FragmentFormat::compact_basic;
      case ppp::HeaderCode::compact_extended: return FragmentFormat::compact_extended;
    }
  }
  if (!options.mrru) return std::nullopt;
  return options.short_sequence ? FragmentFormat::short_sequence : FragmentFormat::long_sequence;
}

Rules negotiated_rules(const ppp::LcpOptions& options, RecordNumber agreed_in) {
  constexpr uint8_t defined_fcs = ppp::fcs_none_bit | ppp::fcs16_bit | ppp::fcs32_bit;
  const uint8_t fcs = options.fcs_alternatives.value_or(0) & defined_fcs;
  const ppp::CobsFlags flags = options.cobs.value_or(ppp::CobsFlags{});
  return {.agreed_in = agreed_in,
          .accm = options.accm.value_or(hdlc::default_accm),
          .fcs_alternatives = fcs != 0 ? fcs : ppp::fcs16_bit,
          .cobs = options.cobs.has_value(),
          .cobs_zxe = options.cobs ? std::optional(flags.zxe) : std::nullopt,
          .cobs_pre = options.cobs ? std::optional(flags.pre) : std::nullopt,
          .acfc = options.acfc,
          .pfc = options.pfc,
          .mru = options.mru,
          .fragments = fragment_format(options),
          .fragments_source = Source::negotiated(agreed_in),
          .mrru = options.mrru,
          .suspendable_classes =
              options.header_format.value_or(ppp::HeaderFormat{}).suspendable_classes,
          .prefixes = options.prefixes};
}

void apply(const Forced& forced, Rules& rules) {
  const auto force = [](const auto& value, auto& rule) {
    if (value) rule = *value;
  };
  if (forced.framing) rules.cobs = forced.framing == Framing::ppp_cobs;
  rules.framing_forced = forced.framing.has_value();
  force(forced.accm, rules.accm);
  rules.accm_forced = forced.accm.has_value();
  if (forced.fcs) {
    rules.fcs_alternatives = forced.fcs == FcsWidth::none    ? ppp::fcs_none_bit
                             : forced.fcs == FcsWidth::fcs16 ? ppp::fcs16_bit
                                                             : ppp::fcs32_bit;
  }
  force(forced.cobs_zxe, rules.cobs_zxe);
  force(forced.cobs_pre, rules.cobs_pre);
  force(forced.acfc, rules.acfc);
  force(forced.pfc, rules.pfc);
  force(forced.mru, rules.mru);
  if (forced.fragments && forced.fragments != rules.fragments) {
    rules.fragments = forced.fragments;
    rules.fragments_source = Source::preference();
    rules.suspendable_classes.reset();
  }
  force(forced.mrru, rules.mrru);
  force(forced.suspendable_classes, rules.suspendable_classes);
  force(forced.prefixes, rules.prefixes);
}

Rules either_of(const Rules& a, const Rules& b) {
  const auto larger = [](const auto& x, const auto& y) {
    return x && y ? std::max(x, y) : std::decay_t<decltype(x)>();
  };
  Rules rules = a.fragments >= b.fragments ? a : b;
  rules.ends_differ = a.fragments != b.fragments && !(a.compact() && b.compact());
  if (a.accm != b.accm) rules.accm.reset();
  if (a.fcs_alternatives != b.fcs_alternatives) rules.fcs_alternatives.reset();
  if (a.cobs != b.cobs) rules.cobs.reset();
  rules.cobs_zxe = larger(a.cobs_zxe, b.cobs_zxe);
  rules.cobs_pre = larger(a.cobs_pre, b.cobs_pre);
  rules.acfc = larger(a.acfc, b.acfc);
  rules.pfc = larger(a.pfc, b.pfc);
  rules.mru = larger(a.mru, b.mru);
  rules.mrru = larger(a.mrru, b.mrru);
  rules.suspendable_classes = larger(a.suspendable_classes, b.suspendable_classes);
  return rules;
}

// Empty if there is nothing in them that stock Wireshark does not act on.
std::string describe(const ppp::LcpOptions& options) {
  std::string text;
  const auto add = [&text](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  if (const auto& cobs = options.cobs) {
    add(fmt::format("PPP/COBS{}{}", cobs->zxe ? " ZXE" : "", cobs->pre ? " PRE" : ""));
  }
  if (const auto format = fragment_format(options); format && options.header_format) {
    add(fmt::format("{}, {} suspendable classes", name_of(*format),
                    options.header_format->suspendable_classes));
  }
  if (!options.prefixes.empty())
    add(fmt::format("prefixes for {} classes", options.prefixes.size()));
  return text;
}

}  // namespace

LinkOptions::LinkOptions(const Preferences& preferences) : preferences_(&preferences) {
  update();
}

LinkOptions::Change LinkOptions::receive(ByteView information, const Arrival& arrival,
                                         ControlNote& note) {
  const auto parsed = ppp::parse_control(information, arrival, note.findings);
  if (!parsed || !parsed->packet.uses_defaults()) return Change::none;

  // A Configure-Reject only echoes what its sender could not read.
  const ppp::Code code = parsed->packet.code;
  ppp::LcpOptions options;
  if (code != ppp::Code::configure_reject)
    options = read_lcp_options(parsed->options, note.findings);
  if (code == ppp::Code::configure_request) check_request(options, note.findings);
  if (code == ppp::Code::configure_nak) {
    check_nak(parsed->packet.identifier, options, arrival, note.findings);
  }

  const Change change =
      follow(negotiation_.observe(parsed->packet, arrival, note.findings, options.magic_number));
  if (change == Change::opened)
    note.in_force = {describe(agreed_.sent), describe(agreed_.received)};
  note.phase = negotiation_.phase();
  return change;
}

LinkOptions::Change LinkOptions::follow(Change change) {
  if (change == Change::none) return change;
  ++changes_;
  update();
  return change;
}

void LinkOptions::check_nak(uint8_t identifier, const ppp::LcpOptions& options,
                            const Arrival& arrival, Findings& findings) const {
  if (!options.cobs || !arrival.direction) return;
  const auto& request = negotiation_.requested(opposite(*arrival.direction));
  Findings reported_before;
  // One that answers an earlier request may prompt for the option, which that lacked.
  if (request && request->identifier == identifier &&
      read_lcp_options(request->read(), reported_before).cobs) {
    findings.push_back({FindingId::negotiation_cobs_nak,
                        "expected option 25 to be acknowledged or rejected",
                        {},
                        request->record});
  }
}

void LinkOptions::update() {
  for (const Direction direction : both_directions) {
    agreed_[direction] = {};
    rules_[direction] = {};
    if (negotiation_.is_open()) {
      const auto& ack = negotiation_.acknowledged(direction).value();
      Findings reported_before;
      agreed_[direction] = read_lcp_options(ack.read(), reported_before);
      rules_[direction] = negotiated_rules(agreed_[direction], ack.record);
    }
    apply(preferences_->of(direction), rules_[direction]);
  }
  undirected_ = either_of(rules_.sent, rules_.received);
}

}  // namespace lowlink
