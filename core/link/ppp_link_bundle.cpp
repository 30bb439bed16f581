// PppLink: the bundle that it belongs to, and the packets that the bundle reassembles.

#include <fmt/core.h>

#include "core/inference/mixed_formats.h"
#include "core/link/ppp_link.h"
#include "core/ppp/protocol.h"

namespace lowlink {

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
      .add(fragment, in_bundle(arrival), bundle_->members.size(),
           [&](const fragments::Assembled& packet) { return inspect(packet, arrival); });
}

payload::Evidence PppLink::inspect(const fragments::Assembled& assembled, const Arrival& arrival) {
  Bytes packet = to_bytes(prefix_of(assembled, arrival.direction));
  append(packet, assembled.octets);
  return inspect(ppp::without_address(packet),
                 {arrival.record, arrival.time, arrival.direction, assembled.missing});
}

// Fragments whose numbers go up in twos are a whole packet only if a length inside says so. Where
// the first was cut short, none of the others' octets is shown.
bool PppLink::is_whole_despite_skips(const fragments::Assembled& assembled,
                                     const Arrival& arrival) {
  if (!assembled.has_skips || assembled.octets.size() < assembled.pieces[0].length) return true;
  const payload::Evidence evidence = inspect(assembled, arrival);
  return evidence.exact_length && !evidence.contradicted();
}

// Whether a capture without direction holds fragments in two formats, or compact ones among frames
// that look like them.
bool PppLink::mixes_formats(const Arrival& arrival) const {
  if (arrival.direction) return false;
  const CompactDetector& compact = notes_.detectors.sent;
  const inference::MultilinkFormatDetector& multilink = notes_.multilink_formats.sent;
  return options_.rules(std::nullopt).ends_differ ||
         (compact.has_plain() && compact.has_compact()) ||
         (multilink.proved_in(true) != 0 && multilink.proved_in(false) != 0);
}

void PppLink::settle(fragments::Outcome outcome, Range where, const Arrival& arrival,
                     Nesting nesting, FragmentFate& fate) {
  for (Finding& finding : outcome.findings) {
    finding.where = where;
    fate.findings.push_back(std::move(finding));
  }
  const bool may_be_misread = mixes_formats(arrival) && inference::doubt_faults(fate.findings);
  const size_t incomplete = std::erase_if(outcome.packets, [&](const fragments::Assembled& packet) {
    return !is_whole_despite_skips(packet, arrival) ||
           (may_be_misread && !inspect(packet, arrival).valid_header());
  });
  const bool reports_loss = std::ranges::any_of(fate.findings, [](const Finding& finding) {
    return info_of(finding.id).effect != Effect::delivered &&
           finding.id != FindingId::mp_regular_gaps;
  });
  // A number that is passed over between two packets may have been a whole one, but not at Ascend.
  const bool may_have_skipped_packet = outcome.skipped && !bundle_->ccp.was_ascend();
  if (reports_loss || incomplete > 0 || outcome.doubts_a_loss || may_have_skipped_packet) {
    note_loss(arrival, Loss::from(fate.findings));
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
  arrival.missing_is_exact = result.missing_is_exact;

  const bool addressed = ppp::is_addressed(result.octets);
  const ByteView octets = ppp::without_address(result.octets);
  nesting.fragments = true;
  result.packet = read_packet(octets, arrival, nesting);

  Findings& findings = result.packet.findings;
  if (addressed) {
    findings.push_back({FindingId::mp_address_in_packet, "expected a protocol field", {0, 2}});
  }
  const size_t size = octets.size() + result.missing;
  const size_t length =
      size - std::min(size, ppp::read_protocol(octets).value_or(ppp::ProtocolField{}).size);
  if (rules.mrru && length > std::max<size_t>(*rules.mrru, ppp::default_mru)) {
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

  for (const Direction direction : both_directions) notes_.skips[direction].start();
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
