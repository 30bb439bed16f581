// PppLink: multilink fragments.

#include <fmt/core.h>

#include "core/link/ppp_link.h"

namespace lowlink {
namespace {

int weigh_multilink_start(ByteView information, bool short_sequence, bool whole) {
  const auto header = multilink::Header::read(information, short_sequence);
  if (!header || header->reserved != 0) return -1;
  return payload::weigh_ppp_packet(information.subspan(header->size()), whole && header->ends)
      .header_bits;
}

}  // namespace

std::optional<bool> PppLink::uses_short_sequence(ByteView information, const Arrival& arrival,
                                                 Source& source) {
  const Rules& rules = options_.rules(arrival.direction);
  if (rules.fragments && !rules.compact()) {
    source = rules.fragments_source;
    return rules.fragments == FragmentFormat::short_sequence;
  }
  const Direction side = arrival.direction.value_or(Direction::sent);
  std::optional<bool>& is_short = notes_.short_sequence[side];
  const auto header = multilink::Header::read(information, true);
  if (!is_short && header && header->begins) {
    const int as_short = weigh_multilink_start(information, true, arrival.missing == 0);
    const int as_long = weigh_multilink_start(information, false, arrival.missing == 0);
    if (as_short != as_long && std::max(as_short, as_long) > 0) {
      is_short = as_short > as_long;
      notes_.short_sequence_in[side] = arrival.record;
    }
  }
  source = Source::inferred(notes_.short_sequence_in[side]);
  if (is_short || !rules.negotiated()) return is_short;
  source = {};
  return false;  // RFC 1990's default
}

std::shared_ptr<MultilinkFragment> PppLink::receive_multilink(ByteView information,
                                                              const Arrival& arrival,
                                                              Nesting nesting) {
  Source source;
  const auto short_sequence = uses_short_sequence(information, arrival, source);
  if (!short_sequence) return nullptr;

  auto fragment = std::make_shared<MultilinkFragment>(MultilinkFragment{
      multilink::Header::read(information, *short_sequence), information.size(), source});
  Findings& findings = fragment->fate.findings;
  if (!fragment->header) {
    findings.push_back(
        {arrival.missing > 0 ? FindingId::line_cut_short : FindingId::mp_bad_header,
         fmt::format("expected {} octets, saw {}", *short_sequence ? 2 : 4, information.size()),
         {0, information.size()}});
    return fragment;
  }

  const multilink::Header& header = *fragment->header;
  const Range where{0, header.size()};
  const Rules& rules = options_.rules(arrival.direction);
  if (rules.negotiated() && (!rules.fragments || rules.compact())) {
    findings.push_back({FindingId::mp_not_negotiated,
                        rules.compact() ? "expected compact fragments" : "expected LCP option 17",
                        where, rules.agreed_in});
  } else if (rules.suspendable_classes &&
             header.class_number >= std::max<int>(*rules.suspendable_classes, 1)) {
    findings.push_back(class_limit(FindingId::mp_class_limit, header.class_number, rules, {0, 1}));
  }
  if (header.reserved != 0) {
    findings.push_back({FindingId::mp_reserved_bits,
                        fmt::format("expected bits 03 clear, saw {:02X}", information[0]),
                        {0, 1}});
  }
  settle(add_fragment(false,
                      {.class_number = header.class_number,
                       .sequence = header.sequence,
                       .sequence_width = header.sequence_width(),
                       .begins = header.begins,
                       .ends = header.ends,
                       .data = information.subspan(header.size())},
                      arrival),
         where, arrival, nesting, fragment->fate);
  return fragment;
}

}  // namespace lowlink
