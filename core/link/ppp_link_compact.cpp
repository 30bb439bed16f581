// PppLink: compact fragments.

#include <fmt/core.h>

#include <utility>

#include "core/hdlc/octet_stuffing.h"
#include "core/inference/mixed_formats.h"
#include "core/link/ppp_link.h"

namespace lowlink {
namespace {

fragments::Fragment fragment_of(const fse::Header& header) {
  return {.class_number = header.class_number(),
          .sequence = header.suspendable() ? header.sequence : 0U,
          .sequence_width = header.suspendable() ? header.sequence_width() : 0,
          .begins = !header.resumes};
}

// Whether the packet is of a kind that has no header by which to prove itself.
bool hides_its_header(ByteView packet) {
  const uint16_t number = ppp::read_protocol(packet).value_or(ppp::ProtocolField{}).number;
  return number == ppp::protocol::multilink || number == ppp::protocol::vj_compressed ||
         ppp::is_compressed(number);
}

// If the format holds after all, a history has missed that packet.
bool completes_compressed_packet(const fragments::Outcome& outcome) {
  return std::ranges::any_of(outcome.packets, [](const fragments::Assembled& packet) {
    return ppp::compressed_information(packet.octets).has_value();
  });
}

}  // namespace

CompactDetector& PppLink::detector(std::optional<Direction> direction) {
  return notes_.detectors[direction.value_or(Direction::sent)];
}

// For a frame without address and control fields, where it may be from an end that sends no
// compact fragments.
bool PppLink::is_plain_packet(ByteView frame, const Arrival& arrival) {
  CompactDetector& format = detector(arrival.direction);
  if (arrival.direction && (format.has_plain() || format.has_compact())) return format.has_plain();
  const payload::Evidence as_plain = payload::weigh_ppp_packet(frame, arrival.missing == 0);
  if (as_plain.valid_header()) {
    format.note_plain();
    return true;
  }
  if (arrival.direction || as_plain.header_bits <= 0) return false;

  // Each end may have its own format, so the frame goes to the one in which it reads better.
  const fse::Header header = fse::Header::read(frame);
  const std::vector<fse::FrameFragment> parts = fse::split_frame(frame, arrival.missing > 0);
  const ByteView start = parts.empty() ? ByteView() : ByteView(parts[0].data);
  const bool resumes =
      header.resumes && bundle_->compact.undirected().has_seen(header.class_number());
  const int as_compact = resumes          ? payload::known_protocol_bits
                         : header.resumes ? 0
                                          : payload::weigh_ppp_packet(start, false).header_bits;
  const Rules& rules = options_.rules(std::nullopt);
  const bool has_plain = format.has_plain() || rules.ends_differ;
  const bool has_compact = format.has_compact() || format.leans_compact() || rules.compact();
  if (has_plain && has_compact && as_compact < payload::valid_header_bits &&
      hides_its_header(frame) && !bundle_->compact.undirected().expects(fragment_of(header))) {
    return true;
  }
  if (has_plain == has_compact) {
    return as_compact < as_plain.header_bits || inspect(frame, arrival).valid_header();
  }
  return has_plain ? as_compact < payload::valid_header_bits
                   : as_compact < 0 || inspect(frame, arrival).valid_header();
}

std::optional<FrameContent> PppLink::receive_if_compact(ByteView frame, const Arrival& arrival) {
  const bool addressed = frame.empty() || frame[0] == hdlc::all_stations;
  hear(arrival, addressed || starts_with(frame, {0xC0, 0x21}));
  const Rules& rules = options_.rules(arrival.direction);
  const bool known = rules.negotiated() || rules.fragments || rules.acfc == true;
  frame_lacks_address_ = !addressed && !known;
  if (addressed || (known && !rules.compact())) return std::nullopt;
  const bool may_be_plain = !known || (rules.ends_differ && rules.acfc != false);
  if (may_be_plain && is_plain_packet(frame, arrival)) return std::nullopt;

  CompactDetector& format = detector(arrival.direction);
  // While the format is open, fragments are reassembled on trial, so that none is lost if it holds.
  std::vector<fse::FrameFragment> parts = fse::split_frame(frame, arrival.missing > 0);
  std::vector<fragments::Outcome> outcomes;
  for (fse::FrameFragment& part : parts) {
    Arrival of_part = arrival;
    if (&part != &parts.back()) of_part.missing = 0;
    of_part.missing_is_exact = of_part.missing == 0;
    outcomes.push_back(add_compact(part, of_part));
    if (!known) format.weigh_fragment(part, outcomes.back(), of_part);
  }
  // The part that was cut off may have held an FSE and further fragments.
  if (arrival.missing > 0) bundle_->compact.lose_track(in_bundle(arrival).direction);
  if (!known && !format.has_compact()) {
    if (std::ranges::any_of(outcomes, completes_compressed_packet)) note_loss(arrival, {});
    return std::nullopt;
  }

  frame_lacks_address_ = false;
  FrameContent content{.source =
                           known ? rules.fragments_source : Source::inferred(format.compact_in())};
  for (size_t i = 0; i < parts.size(); ++i) {
    fse::FrameFragment& part = parts[i];
    CompactFragment& fragment = content.fragments.emplace_back(
        CompactFragment{part.header, part.where, part.data.size(), {}, part.suspended});
    fragment.fate.findings = std::move(part.findings);
    if (!part.header) {
      if (mixes_formats(arrival)) inference::doubt_faults(fragment.fate.findings);
      note_loss(arrival, Loss::from(fragment.fate.findings));
      continue;
    }
    const Range header{part.where.offset, part.header->size()};
    if (header.length + part.data.size() != part.where.length)
      fragment.unstuffed = std::move(part.data);
    check_compact(*part.header, header, arrival, fragment.fate.findings);
    settle(std::move(outcomes[i]), header, arrival, {}, fragment.fate);
  }
  if (arrival.missing > 0) note_loss(arrival, {});
  return content;
}

fragments::Outcome PppLink::add_compact(fse::FrameFragment& fragment, const Arrival& arrival) {
  if (!fragment.header) return {};
  fragments::Fragment added = fragment_of(*fragment.header);
  added.ends = !fragment.suspended;
  added.damaged = any_discards(fragment.findings);
  added.data = fragment.data;
  return add_fragment(true, std::move(added), arrival);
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
