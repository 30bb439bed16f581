#include "generator/live/negotiate/agreement.h"

namespace lowlink::live {
namespace {

using scenario::Compression;
using scenario::Fragments;
using Fcs = scenario::FramingOptions::Fcs;

// RFC 1570 section 2.1: the sender picks one of those that the option allows.
Fcs fcs_among(uint8_t allowed, Fcs preferred) {
  const auto is_allowed = [allowed](Fcs fcs) {
    constexpr uint8_t bits[] = {ppp::fcs16_bit, ppp::fcs32_bit, ppp::fcs_none_bit};
    return (allowed & bits[static_cast<size_t>(fcs)]) != 0;
  };
  for (const Fcs fcs : {preferred, Fcs::fcs16, Fcs::fcs32}) {
    if (is_allowed(fcs)) return fcs;
  }
  return Fcs::none;
}

// PFC, ACFC, ZXE and PRE are permissions. They are used if `uses_all`, or if the scenario has them.
void apply_framing(const ppp::LcpOptions& lcp, bool uses_all, uint32_t also_escaped,
                   scenario::Stack& stack) {
  scenario::FramingOptions& framing = stack.framing;
  if (framing.type != Framing::hdlc_bits) {
    framing.type = lcp.cobs ? Framing::ppp_cobs : Framing::hdlc;
  }
  const ppp::CobsFlags flags = lcp.cobs.value_or(ppp::CobsFlags{});
  framing.zxe = flags.zxe && (uses_all || framing.zxe);
  framing.preemption = flags.pre && (uses_all || framing.preemption);
  framing.fcs = fcs_among(lcp.fcs_alternatives.value_or(ppp::fcs16_bit), framing.fcs);
  framing.accm.clear();
  append_big_endian(framing.accm, lcp.accm.value_or(hdlc::default_accm) | also_escaped, 4);
  stack.ppp = {lcp.mru.value_or(ppp::default_mru), lcp.pfc && (uses_all || stack.ppp.pfc),
               lcp.acfc && (uses_all || stack.ppp.acfc)};
}

Fragments fragments_of(const ppp::LcpOptions& lcp, const Fragments& wished) {
  using ppp::HeaderCode;
  if (!lcp.mrru) return {};
  // RFC 2686 section 6.1: without a header format there is one class.
  const ppp::HeaderFormat format = lcp.header_format.value_or(ppp::HeaderFormat{
      lcp.short_sequence ? HeaderCode::short_sequence : HeaderCode::long_sequence, 1});
  Fragments fragments{
      .type = is_compact(format.code) ? Fragments::Type::compact : Fragments::Type::multilink,
      .extended = format.code == HeaderCode::compact_extended,
      .short_sequence = format.code == HeaderCode::short_sequence,
      .size = wished.size,
      .mrru = *lcp.mrru};
  fragments.classes = std::min<uint64_t>(format.suspendable_classes, fragments.most_classes());
  for (const auto& [class_number, octets] : lcp.prefixes) {
    fragments.prefixes.push_back({class_number, octets});
  }
  return fragments;
}

void apply_method(const compression::Method& method, Compression& compression) {
  using Check = Compression::Check;
  compression.type = Compression::Type::none;
  if (const auto* dcp = std::get_if<dcp::Parameters>(&method)) {
    constexpr Check checks[] = {Check::none, Check::lcb, Check::sequence, Check::sequence_and_lcb};
    compression.type = Compression::Type::lzs_dcp;
    compression.histories = dcp->history_count;
    compression.check = checks[static_cast<size_t>(dcp->check_mode)];
    compression.process_uncompressed = dcp->process_mode == dcp::ProcessMode::process_uncompressed;
  } else if (const auto* stac = std::get_if<stac::Format>(&method)) {
    constexpr Check checks[] = {Check::none, Check::lcb, Check::crc, Check::sequence,
                                Check::extended};
    compression.type = Compression::Type::stac;
    compression.histories = stac->history_count;
    compression.check = checks[static_cast<size_t>(stac->check_mode)];
  } else if (const auto* deflate = std::get_if<deflate::Format>(&method)) {
    compression.type = Compression::Type::deflate;
    compression.window_bits = deflate->window_bits;
  } else if (std::holds_alternative<stac::AscendFormat>(method)) {
    compression.type = Compression::Type::ascend;
  }
}

// No end has to compress, so this one does not where a scenario could not either.
bool can_compress(const PerDirection<scenario::Stack>& stacks, bool is_link_ccp) {
  const Compression::Type sent = stacks.sent.compression.type;
  const Compression::Type received = stacks.received.compression.type;
  // LZS-DCP's reset requests travel in the other direction's packets.
  const bool mixes_dcp =
      received != Compression::Type::none && received != Compression::Type::ipcomp &&
      (sent == Compression::Type::lzs_dcp) != (received == Compression::Type::lzs_dcp);
  // The transmitter compresses before it fragments.
  return !mixes_dcp && !(is_link_ccp && stacks.sent.fragments.type != Fragments::Type::none);
}

}  // namespace

PerDirection<scenario::Stack> stacks_of(const Wishes& wishes, const PerDirection<Agreed>& agreed,
                                        bool is_link_ccp) {
  PerDirection<scenario::Stack> stacks = wishes.scenario.stacks;
  for (const Direction direction : both_directions) {
    const scenario::Setting wished = wishes.setting(direction);
    const Agreed& options = agreed[direction];
    scenario::Stack& stack = stacks[direction];
    if (wished.is_ppp()) {
      const bool is_sent = direction == Direction::sent;
      apply_framing(options.lcp, wishes.adapts || !is_sent, is_sent ? wishes.must_escape() : 0,
                    stack);
      stack.fragments = fragments_of(options.lcp, stack.fragments);
      stack.headers = {};
    }
    if (const auto& vj = options.vj) {
      stack.headers = {scenario::Headers::Type::vj, vj->max_slot + 1U,
                       vj->may_omit_slot && wished.stack.headers.omit_slot};
    }
    // IPComp and protocol 4021 need no negotiation.
    const bool is_unasked =
        !wished.has(Compression::Type::none) && !wished.negotiates_compression();
    if (is_unasked && std::holds_alternative<compression::NoCompression>(options.method)) continue;
    apply_method(options.method, stack.compression);
    stack.compression.protocol =
        is_link_ccp ? Compression::Protocol::link : Compression::Protocol::bundle;
  }
  Compression& sent = stacks.sent.compression;
  if (sent.type != Compression::Type::ipcomp && !can_compress(stacks, is_link_ccp)) {
    sent.type = Compression::Type::none;
  }
  // Every packet enters Deflate's one history, so none can preempt another.
  if (sent.type == Compression::Type::deflate) stacks.sent.framing.preemption = false;
  return stacks;
}

void leave_out(uint16_t number, scenario::Stack& stack) {
  namespace protocol = ppp::protocol;
  if (number == protocol::multilink && stack.fragments.type == Fragments::Type::multilink) {
    stack.fragments = {};
  }
  if (number == protocol::vj_compressed || number == protocol::vj_uncompressed) stack.headers = {};
  if (number == protocol::stac_lzs &&
      stack.compression.protocol == Compression::Protocol::without_ccp) {
    stack.compression.type = Compression::Type::none;
  }
}

}  // namespace lowlink::live
