// PppLink: compact fragments.

#include <fmt/core.h>

#include <utility>

#include "core/hdlc/octet_stuffing.h"
#include "core/link/ppp_link.h"

namespace lowlink {

CompactDetector& PppLink::detector(std::optional<Direction> direction) {
  return notes_.detectors[direction.value_or(Direction::sent)];
}

std::optional<FrameContent> PppLink::receive_if_compact(ByteView frame, const Arrival& arrival) {
  using Verdict = CompactDetector::Verdict;
  const bool addressed = frame.empty() || frame[0] == hdlc::all_stations;
  hear(arrival, addressed || starts_with(frame, {0xC0, 0x21}));
  const Rules& rules = options_.rules(arrival.direction);
  const bool known = rules.negotiated() || rules.fragments || rules.acfc == true;
  if (addressed || (known && !rules.compact())) return std::nullopt;

  CompactDetector& format = detector(arrival.direction);
  if (!known && format.verdict() == Verdict::open) format.weigh_as_plain(frame, arrival);
  if (!known && format.verdict() == Verdict::plain) return std::nullopt;

  // While the format is open, fragments are reassembled on trial, so that none is lost if it holds.
  std::vector<fse::FrameFragment> parts = fse::split_frame(frame, arrival.missing > 0);
  std::vector<fragments::Outcome> outcomes;
  for (fse::FrameFragment& part : parts) {
    Arrival of_part = arrival;
    if (&part != &parts.back()) of_part.missing = 0;
    outcomes.push_back(add_compact(part, of_part));
    if (!known) format.weigh_fragment(part, outcomes.back(), of_part);
  }
  // The part that was cut off may have held an FSE and further fragments.
  if (arrival.missing > 0) bundle_->compact.lose_track(in_bundle(arrival).direction);
  if (!known && format.verdict() != Verdict::compact) return std::nullopt;

  FrameContent content{.source =
                           known ? rules.fragments_source : Source::inferred(format.decided_in())};
  for (size_t i = 0; i < parts.size(); ++i) {
    fse::FrameFragment& part = parts[i];
    CompactFragment& fragment = content.fragments.emplace_back(
        CompactFragment{part.header, part.where, part.data.size(), {}, part.suspended});
    fragment.fate.findings = std::move(part.findings);
    if (!part.header) {
      note_loss(arrival, Loss::from(fragment.fate.findings));
      continue;
    }
    const Range header{part.where.offset, part.header->size()};
    if (header.length + part.data.size() != part.where.length)
      fragment.unstuffed = std::move(part.data);
    check_compact(*part.header, header, arrival, fragment.fate.findings);
    settle(std::move(outcomes[i]), header, arrival, {}, fragment.fate);
  }
  return content;
}

fragments::Outcome PppLink::add_compact(fse::FrameFragment& fragment, const Arrival& arrival) {
  if (!fragment.header) return {};
  const fse::Header& header = *fragment.header;
  return add_fragment(true,
                      {.class_number = header.class_number(),
                       .sequence = header.suspendable() ? header.sequence : 0U,
                       .sequence_width = header.suspendable() ? header.sequence_width() : 0,
                       .begins = !header.resumes,
                       .ends = !fragment.suspended,
                       .damaged = any_discards(fragment.findings),
                       .data = fragment.data},
                      arrival);
}

void PppLink::check_compact(const fse::Header& header, Range where, const Arrival& arrival,
                            Findings& findings) {
  const Rules& rules = options_.rules(arrival.direction);
  if (header.extended && rules.fragments == FragmentFormat::compact_basic) {
    findings.push_back({FindingId::fse_extended_not_negotiated,
                        "expected a header whose last bit is 1", where, rules.agreed_in});
  }
  if (!header.suspendable()) return;
  if (rules.suspendable_classes && header.class_field >= *rules.suspendable_classes) {
    findings.push_back(class_limit(FindingId::fse_class_limit, header.class_field, rules, where));
  }
  if (!arrival.direction) return;
  auto& formats = notes_.class_is_extended[*arrival.direction];
  bool& extended = formats.try_emplace(header.class_field, header.extended).first->second;
  if (std::exchange(extended, header.extended) != header.extended) {
    findings.push_back(
        {FindingId::fse_format_switch, fmt::format("class {}", header.class_field), where});
  }
}

}  // namespace lowlink
