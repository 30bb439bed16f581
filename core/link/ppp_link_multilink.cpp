// PppLink: multilink fragments.

#include <fmt/core.h>

#include "core/link/ppp_link.h"
#include "core/ppp/protocol.h"

namespace lowlink {

std::optional<bool> PppLink::uses_short_sequence(ByteView information, const Arrival& arrival,
                                                 Source& source) {
  const Rules& rules = options_.rules(arrival.direction);
  if (rules.fragments && !rules.compact() && !rules.ends_differ) {
    source = rules.fragments_source;
    return rules.fragments == FragmentFormat::short_sequence;
  }
  auto& detector = notes_.multilink_formats[arrival.direction.value_or(Direction::sent)];
  const auto is_short = detector.is_short(information, arrival, [&](ByteView start, bool whole) {
    // Enough that no octet of the start is taken for a check value after the data.
    constexpr size_t rest = 2;
    return inspect(start, {arrival.record, arrival.time, arrival.direction, whole ? 0 : rest});
  });
  if (is_short) {
    const RecordNumber proved_in = detector.proved_in(*is_short);
    source = Source::inferred(proved_in != 0 ? proved_in : arrival.record);
  }
  if (is_short || !rules.negotiated() || rules.ends_differ) return is_short;
  return false;  // RFC 1990's default
}

// Whether gaps in the numbers are no losses. Says so when that begins.
bool PppLink::skips_numbers(const multilink::Header& header, ByteView data, const Arrival& arrival,
                            Findings& findings) {
  // Without an endpoint discriminator, a link that shows its negotiation is taken to be alone.
  const bool may_lack_links = !options_.rules(arrival.direction).negotiated() ||
                              !options_.agreed(Direction::sent).endpoint_discriminator.empty() ||
                              !options_.agreed(Direction::received).endpoint_discriminator.empty();
  if (!arrival.direction || !may_lack_links || bundle_->members.size() > 1) return false;

  inference::SkipDetector& detector = notes_.skips[*arrival.direction];
  const auto field = header.begins ? ppp::read_protocol(data) : std::nullopt;
  const bool skipped_before = detector.skips();
  detector.note(header, field && ppp::is_control(field->number));
  if (detector.skips() && !skipped_before) {
    findings.push_back({FindingId::mp_regular_gaps,
                        "they are not reported again, and only whole packets go up",
                        {0, header.size()}});
  }
  return detector.skips();
}

std::shared_ptr<MultilinkFragment> PppLink::receive_multilink(ByteView information,
                                                              const Arrival& arrival,
                                                              Nesting nesting) {
  Source source;
  const auto short_sequence = uses_short_sequence(information, arrival, source);
  const Rules& rules = options_.rules(arrival.direction);
  if (!short_sequence) {
    note_lost_frame(arrival, {});
    const auto& detector = notes_.multilink_formats[arrival.direction.value_or(Direction::sent)];
    // Stock Wireshark would take it for a long header, which is the likelier only while no short
    // one has been seen.
    if (!rules.ends_differ && detector.proved_in(true) == 0) return nullptr;
    auto fragment =
        std::make_shared<MultilinkFragment>(MultilinkFragment{.size = information.size()});
    fragment->fate.findings.push_back(
        {FindingId::line_undetermined, "its sequence number may be short or long"});
    return fragment;
  }

  auto fragment = std::make_shared<MultilinkFragment>(MultilinkFragment{
      multilink::Header::read(information, *short_sequence), information.size(), source});
  Findings& findings = fragment->fate.findings;
  if (!fragment->header) {
    findings.push_back(
        {arrival.missing > 0 ? FindingId::line_cut_short : FindingId::mp_bad_header,
         fmt::format("expected {} octets, saw {}", *short_sequence ? 2 : 4, information.size()),
         {0, information.size()}});
    note_loss(arrival, Loss::from(findings));
    return fragment;
  }

  const multilink::Header& header = *fragment->header;
  const Range where{0, header.size()};
  if (rules.negotiated() && !rules.ends_differ && (!rules.fragments || rules.compact())) {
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
  const ByteView data = information.subspan(header.size());
  const bool skips = skips_numbers(header, data, arrival, findings);
  settle(add_fragment(false,
                      {.class_number = header.class_number,
                       .sequence = header.sequence,
                       .sequence_width = header.sequence_width(),
                       .begins = header.begins,
                       .ends = header.ends,
                       .may_skip = skips,
                       .data = data},
                      arrival),
         where, arrival, nesting, fragment->fate);
  return fragment;
}

}  // namespace lowlink
