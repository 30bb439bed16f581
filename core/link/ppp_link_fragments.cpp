// PppLink: compact and multilink fragments, and the bundle that reassembles them.

#include <fmt/core.h>

#include <utility>

#include "core/base/limits.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/link/ppp_link.h"
#include "core/ppp/protocol.h"

namespace lowlink {
namespace {

using Verdict = CompactDetector::Verdict;

constexpr size_t least_mrru = 1500;  // a receiver must take this much, whatever it asked for

int weigh_multilink_start(ByteView information, bool short_sequence, bool whole) {
  const auto header = multilink::Header::read(information, short_sequence);
  if (!header || header->reserved != 0) return -1;
  return payload::weigh_ppp_packet(information.subspan(header->size()), whole && header->ends)
      .header_bits;
}

// A guess needs a checksum to confirm it, inside the compression if there is any.
bool is_in_doubt(const ReassembledPacket& whole, ByteView octets) {
  const auto& compressed = whole.packet.information.compressed;
  if (compressed && compressed->reading) {
    return whole.guessed &&
           !compression::weigh_plaintext(compressed->reading->format, compressed->reading->result)
                .confirmed();
  }
  const payload::Evidence evidence = payload::weigh_ppp_packet(octets, whole.missing == 0);
  return whole.guessed ? !evidence.confirmed() : evidence.contradicted();
}

Finding class_limit(FindingId id, uint16_t class_number, const Rules& rules, Range where) {
  return {id,
          fmt::format("expected a class below {}, saw {}", rules.suspendable_classes.value_or(0),
                      class_number),
          where, rules.agreed_in};
}

}  // namespace

CompactDetector& PppLink::detector(std::optional<Direction> direction) {
  return notes_.detectors[direction.value_or(Direction::sent)];
}

std::optional<FrameContent> PppLink::receive_if_compact(ByteView frame, const Arrival& arrival) {
  const bool addressed = frame.empty() || frame[0] == hdlc::all_stations;
  hear(arrival.direction, addressed || starts_with(frame, {0xC0, 0x21}));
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
      note_loss(arrival.direction);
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

fragments::Outcome PppLink::add_fragment(bool compact, fragments::Fragment fragment,
                                         const Arrival& arrival) {
  if (seeks_bundle_ && arrival.direction) {
    auto joined = bundle_->members.size() > 1
                      ? nullptr
                      : bundles_->find_continued(*bundle_, compact, *arrival.direction, fragment);
    seeks_bundle_ = !joined && fragment.sequence_width <= 3;
    if (joined) move_to(std::move(joined), false);
  }
  fragment.member = member_;
  return (compact ? bundle_->compact : bundle_->multilink)
      .add(fragment, in_bundle(arrival), bundle_->members.size());
}

void PppLink::settle(fragments::Outcome outcome, Range where, const Arrival& arrival,
                     Nesting nesting, FragmentFate& fate) {
  for (Finding& finding : outcome.findings) {
    finding.where = where;
    fate.findings.push_back(std::move(finding));
  }
  if (std::ranges::any_of(fate.findings, [](const Finding& finding) {
        return info_of(finding.id).effect != Effect::delivered;
      })) {
    note_loss(arrival.direction);
  }
  fate.reassembled_in = std::move(outcome.reassembled_in);
  fate.held = outcome.held;
  for (fragments::Assembled& assembled : outcome.packets) {
    fate.packets.push_back(deliver(std::move(assembled), arrival, nesting));
  }
}

ByteView PppLink::prefix_of(const fragments::Assembled& assembled,
                            std::optional<Direction> direction) const {
  const auto of = [&](Direction side) {
    const ppp::Prefixes& prefixes = options_.rules(side).prefixes;
    const auto found = prefixes.find(assembled.class_number);
    return found == prefixes.end() ? ByteView() : ByteView(found->second);
  };
  if (direction) return of(*direction);
  const auto weigh = [&](ByteView prefix) {
    Bytes packet = to_bytes(prefix);
    append(packet, assembled.octets);
    const payload::Evidence evidence = payload::weigh_ppp_packet(packet, assembled.missing == 0);
    return std::pair(evidence.confirmed(), evidence.header_bits);
  };
  const ByteView sent = of(Direction::sent);
  const ByteView received = of(Direction::received);
  return std::ranges::equal(sent, received) || weigh(sent) >= weigh(received) ? sent : received;
}

ReassembledPacket PppLink::deliver(fragments::Assembled assembled, Arrival arrival,
                                   Nesting nesting) {
  const Rules& rules = options_.rules(arrival.direction);
  const ByteView prefix = prefix_of(assembled, arrival.direction);
  ReassembledPacket result{std::move(assembled), prefix.size()};
  result.octets.insert(result.octets.begin(), prefix.begin(), prefix.end());
  arrival.missing = result.missing;

  const bool addressed = ppp::is_addressed(result.octets);
  const ByteView octets = ppp::without_address(result.octets);
  const bool joined_blindly = !arrival.direction && result.pieces.size() > 1;
  nesting.fragments = true;
  result.packet = read_packet(octets, arrival, nesting);
  if (joined_blindly && is_in_doubt(result, octets)) {
    result.packet = {.findings = {{FindingId::line_direction_unknown,
                                   "fragments of both directions may be mixed in this packet"}}};
    return result;
  }

  Findings& findings = result.packet.findings;
  if (addressed) {
    findings.push_back({FindingId::mp_address_in_packet, "expected a protocol field", {0, 2}});
  }
  const size_t size = octets.size() + result.missing;
  const size_t length =
      size - std::min(size, ppp::read_protocol(octets).value_or(ppp::ProtocolField{}).size);
  if (rules.mrru && length > std::max<size_t>(*rules.mrru, least_mrru)) {
    findings.push_back({FindingId::mp_exceeds_mrru,
                        fmt::format("expected at most {}, saw {}", *rules.mrru, length),
                        {},
                        rules.agreed_in});
  }
  return result;
}

void PppLink::on_lcp_change(LinkOptions::Change change, const Arrival& arrival) {
  if (change == LinkOptions::Change::none) return;
  ++epoch_;
  notes_ = {};
  seeks_bundle_ = false;
  if (change == LinkOptions::Change::closed) {
    link_ccp_.close(arrival);
    without_ccp_.close(arrival);
    // The bundle lives on in its other links, or else it ends here.
    auto next = bundles_->create();
    if (bundle_->members.size() == 1) {
      bundle_->ccp.close(in_bundle(arrival));
      next->ccp = bundle_->ccp;
    }
    return move_to(std::move(next), false);
  }

  if (bundle_->members.size() == 1) bundle_->restart_fragments(true);
  if (!options_.rules(std::nullopt).fragments || preferences_->one_bundle) return;
  const Bytes& ours = options_.agreed(Direction::received).endpoint_discriminator;
  const Bytes& theirs = options_.agreed(Direction::sent).endpoint_discriminator;
  if (auto bundle = bundles_->find({ours, theirs})) return move_to(std::move(bundle), false);
  if (auto bundle = bundles_->find({theirs, ours})) return move_to(std::move(bundle), true);
  bundles_->publish({ours, theirs}, bundle_);
  seeks_bundle_ = ours.empty() && theirs.empty();
}

void PppLink::move_to(std::shared_ptr<Bundle> bundle, bool mirrored) {
  if (bundle_) bundle_->members.erase(member_);
  bundle_ = std::move(bundle);
  bundle_->members.insert(member_);
  mirrored_ = mirrored;
}

Arrival PppLink::in_bundle(Arrival arrival) const {
  if (mirrored_ && arrival.direction) arrival.direction = opposite(*arrival.direction);
  return arrival;
}

}  // namespace lowlink
