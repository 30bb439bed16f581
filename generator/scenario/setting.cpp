#include "generator/scenario/setting.h"

#include <fmt/core.h>

namespace lowlink::scenario {
namespace {

ppp::HeaderCode header_code(const Fragments& fragments) {
  using ppp::HeaderCode;
  if (fragments.type == Fragments::Type::compact) {
    return fragments.extended ? HeaderCode::compact_extended : HeaderCode::compact_basic;
  }
  return fragments.short_sequence ? HeaderCode::short_sequence : HeaderCode::long_sequence;
}

void add_fragment_options(const Setting& setting, ppp::LcpOptions& options) {
  const Fragments& fragments = setting.stack.fragments;
  options.mrru = fragments.mrru;
  for (const Prefix& prefix : fragments.prefixes) {
    options.prefixes[prefix.class_number] = prefix.octets;
  }
  const bool classless = setting.has(Fragments::Type::multilink) && setting.classes() == 1;
  if (classless) {
    options.short_sequence = fragments.short_sequence;
  } else {
    options.header_format = {header_code(fragments), setting.classes()};
  }
}

}  // namespace

uint8_t Setting::classes() const {
  if (stack.fragments.classes) return *stack.fragments.classes;
  uint64_t highest = 0;
  for (const Flow& flow : scenario.flows) {
    const bool limited =
        !has(Fragments::Type::compact) || flow.class_number < fse::first_unsuspendable_class;
    if (flow.fragment && limited && flow.sends_in(direction)) {
      highest = std::max(highest, flow.class_number);
    }
  }
  return highest + 1;
}

std::optional<std::string> Setting::bad_class(const Flow& flow) const {
  if (!has_fragments() || !flow.fragment) return std::nullopt;
  const bool compact = has(Fragments::Type::compact);
  const bool extended = stack.fragments.extended && flow.header == Flow::Header::widest;
  const uint64_t highest = compact ? (extended ? fse::max_extended_class : fse::max_basic_class)
                                   : stack.fragments.most_classes() - 1;
  if (flow.class_number > highest) {
    return fmt::format("expected at most {} with this header format, saw {}", highest,
                       flow.class_number);
  }
  const bool limited = !compact || flow.class_number < fse::first_unsuspendable_class;
  if (!limited || flow.class_number < classes()) return std::nullopt;
  return fmt::format("expected a class below fragments.classes, {}, saw {}", classes(),
                     flow.class_number);
}

ppp::LcpOptions Setting::lcp_options() const {
  ppp::LcpOptions options{.mru = stack.ppp.mru, .pfc = stack.ppp.pfc, .acfc = stack.ppp.acfc};
  options.magic_number = direction == Direction::sent ? 0x52454356 : 0x53454E44;
  if (has(Framing::hdlc)) options.accm = accm();
  if (has(Framing::ppp_cobs)) options.cobs = {stack.framing.zxe, stack.framing.preemption};
  if (fcs() == FcsWidth::none) options.fcs_alternatives = ppp::fcs_none_bit;
  if (fcs() == FcsWidth::fcs32) options.fcs_alternatives = ppp::fcs32_bit;
  if (has_fragments()) add_fragment_options(*this, options);
  return options;
}

}  // namespace lowlink::scenario
