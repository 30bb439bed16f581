#include "generator/live/negotiate/lcp_policy.h"

#include <utility>

#include "core/ppp/protocol.h"
#include "generator/faults/table.h"
#include "generator/live/negotiate/authentication.h"

namespace lowlink::live {
namespace {

namespace lcp_option = ppp::lcp_option;
using ppp::Verdict;

// The least that a scenario may have. The fragmenter needs room for its headers.
constexpr uint16_t least_mru = 64;
constexpr uint8_t known_fcs_bits = ppp::fcs_none_bit | ppp::fcs16_bit | ppp::fcs32_bit;

Verdict suggest(const ppp::LcpOptions& options) {
  return Verdict::nak(ppp::write_options(options));
}

bool is_compact(const ppp::LcpOptions& options) {
  return options.header_format && ppp::is_compact(options.header_format->code);
}

// RFC 1661 section 5.1: options that have their default values are left out.
ppp::LcpOptions needed_options(const Wishes& wishes, Direction direction) {
  ppp::LcpOptions options = wishes.setting(direction).lcp_options();
  options.magic_number.reset();
  if (options.mru == ppp::default_mru) options.mru.reset();
  if (options.accm) *options.accm |= wishes.must_escape();
  return options;
}

// Whether one of the scenario's faults would be no fault, were this permission given.
bool would_spoil_a_fault(const Wishes& wishes, bool scenario::Ppp::*permission) {
  scenario::Scenario permitted = wishes.scenario;
  permitted.stacks.sent.ppp.*permission = true;
  return std::ranges::any_of(permitted.faults, [&](const scenario::PlacedFault& placed) {
    const faults::Fault& fault = *faults::find_fault(placed.id);
    return !obstacle(fault, wishes.scenario, Direction::sent) &&
           obstacle(fault, permitted, Direction::sent);
  });
}

}  // namespace

ppp::LcpOptions lcp_options_of(const std::vector<ppp::Option>& options) {
  Findings passed_over;
  return ppp::read_lcp_options(options, passed_over);
}

LcpPolicy::LcpPolicy(const Wishes& wishes)
    : Policy(wishes),
      to_send_(needed_options(wishes, Direction::sent)),
      forbids_pfc_(would_spoil_a_fault(wishes, &scenario::Ppp::pfc)),
      forbids_acfc_(would_spoil_a_fault(wishes, &scenario::Ppp::acfc)) {}

Bytes LcpPolicy::wished(Direction direction) const {
  if (wishes_.adapts) return {};
  ppp::LcpOptions options = needed_options(wishes_, direction);
  // Without this option every control character is escaped, which any scenario can live with.
  options.accm.reset();
  return ppp::write_options(options);
}

void LcpPolicy::start_over() {
  asking_ = needed_options(wishes_, Direction::received);
  asking_.magic_number = new_magic_number();
  has_followed_ = lacks_password_ = false;
  own_magic_seen_ = 0;
}

Bytes LcpPolicy::asking() const {
  ppp::LcpOptions options = asking_;
  // RFC 1990 section 5.1.1: there is no multilink without an MRRU.
  if (!options.mrru || is_rejected(lcp_option::mrru)) {
    options.short_sequence = false;
    options.prefixes.clear();
    options.header_format.reset();
  }
  if (is_rejected(lcp_option::header_format)) options.header_format.reset();
  // RFC 2686 section 6.1, and RFC 2687 section 8.1.
  if (options.header_format) options.short_sequence = false;
  if (is_compact(options)) options.acfc = false;

  Bytes octets = ppp::write_options(options);
  if (const auto method = wishes_.credentials.required) {
    append(octets, authentication_option(*method));
  }
  return octets;
}

uint32_t LcpPolicy::magic_number() const {
  return is_rejected(lcp_option::magic_number) ? 0 : asking_.magic_number.value_or(0);
}

uint32_t LcpPolicy::new_magic_number() const {
  return std::max(wishes_.random(), 1U);
}

// COBS leaves XON and XOFF in the data, and is for lines of octets.
bool LcpPolicy::can_use_cobs() const {
  return !wishes_.has_xon_xoff && !wishes_.setting(Direction::sent).has(Framing::hdlc_bits);
}

void LcpPolicy::adopt_layers(const ppp::LcpOptions& options) {
  if (options.cobs && can_use_cobs()) asking_.cobs = options.cobs;
  if (options.mrru >= least_mru) asking_.mrru = options.mrru;
  if (options.header_format) asking_.header_format = options.header_format;
  if (options.short_sequence) {
    asking_.short_sequence = true;
    asking_.header_format.reset();
  }
}

// Only the first request, so that what the device says of ours later is not undone.
void LcpPolicy::follow(const Options& options) {
  if (wishes_.adapts && !std::exchange(has_followed_, true)) adopt_layers(lcp_options_of(options));
}

// Whatever the device would rather send, this end can receive. It keeps only to its authentication.
void LcpPolicy::take_nak(const Options& options) {
  const ppp::LcpOptions suggested = lcp_options_of(options);
  adopt_layers(suggested);
  if (suggested.mru >= least_mru) asking_.mru = suggested.mru;
  if (suggested.accm) asking_.accm = *suggested.accm | asking_.accm.value_or(0);
  if (suggested.magic_number) asking_.magic_number = new_magic_number();
  asking_.pfc |= suggested.pfc;
  asking_.acfc |= suggested.acfc;
  if (!suggested.prefixes.empty()) asking_.prefixes = suggested.prefixes;
  // One FCS only, so that the receiver need not guess.
  for (const uint8_t bit : {ppp::fcs_none_bit, ppp::fcs32_bit, ppp::fcs16_bit}) {
    if ((suggested.fcs_alternatives.value_or(0) & bit) != 0) asking_.fcs_alternatives = bit;
  }
}

void LcpPolicy::take_reject(const Options& options) {
  Policy::take_reject(options);
  // On a looped line, Max-Failure has turned this end's own Nak into this Reject.
  if (own_magic_seen_ > 0 && is_rejected(lcp_option::magic_number)) {
    own_magic_seen_ = loops_to_believe;
  }
}

Verdict LcpPolicy::judge(const ppp::Option& option, const Options& request) {
  Findings findings;
  const ppp::LcpOptions offered = ppp::read_lcp_options({option}, findings);
  // PPP/COBS section 2 has the receiver ignore reserved bits.
  const bool is_malformed =
      !findings.empty() && !has(findings, FindingId::negotiation_reserved_bits);
  if (is_malformed || find_option(request, option.type) != &option) return Verdict::reject();

  const auto accept_if = [](bool holds) { return holds ? Verdict{} : Verdict::reject(); };
  switch (option.type) {
    case lcp_option::mru: return judge_size(option.type, offered.mru.value_or(0), to_send_.mru);
    case lcp_option::accm: {
      // RFC 1662 section 7.1: the Nak holds the union of both maps.
      const uint32_t both = offered.accm.value_or(0) | to_send_.accm.value_or(0);
      return both != offered.accm && may_prefer() ? suggest({.accm = both}) : Verdict{};
    }
    case lcp_option::authentication: return judge_authentication(option.value);
    case lcp_option::magic_number: return judge_magic_number(offered.magic_number.value_or(0));
    case lcp_option::pfc: return accept_if(!forbids_pfc_);
    case lcp_option::acfc: return accept_if(!forbids_acfc_ && !is_compact(lcp_options_of(request)));
    case lcp_option::fcs_alternatives: {
      const uint8_t bits = offered.fcs_alternatives.value_or(0);
      const bool lacks_ours = (bits & to_send_.fcs_alternatives.value_or(known_fcs_bits)) == 0;
      if (lacks_ours && to_send_.fcs_alternatives && may_prefer()) {
        return suggest({.fcs_alternatives = to_send_.fcs_alternatives});
      }
      return accept_if((bits & known_fcs_bits) != 0);
    }
    case lcp_option::endpoint_discriminator: return {};
    // PPP/COBS section 2: its flags are never answered with a Nak.
    case lcp_option::cobs: return accept_if(can_use_cobs() && (wishes_.adapts || to_send_.cobs));
    case lcp_option::mrru:
    case lcp_option::short_sequence:
    case lcp_option::prefix_elision:
    case lcp_option::header_format: return judge_fragments(option.type, lcp_options_of(request));
    default: return Verdict::reject();
  }
}

// Of the MRU or the MRRU.
Verdict LcpPolicy::judge_size(uint8_t type, uint16_t offered,
                              std::optional<uint16_t> preferred) const {
  const bool is_too_small = offered < least_mru;
  if (!is_too_small && (offered == preferred.value_or(offered) || !may_prefer())) return {};
  Bytes value;
  append_big_endian(value, preferred.value_or(ppp::default_mru), 2);
  return Verdict::nak(option_of(type, value));
}

Verdict LcpPolicy::judge_authentication(ByteView method) {
  if (!wishes_.credentials.password) {
    lacks_password_ = true;
    return Verdict::reject();
  }
  // PAP would give away the password that the device is to prove by CHAP.
  const bool allows_pap = wishes_.credentials.required != ppp::protocol::chap;
  const std::optional<uint16_t> protocol = authentication_protocol(method);
  if (protocol == ppp::protocol::chap || (protocol && allows_pap)) return {};
  // RFC 1661 section 6.2: the better one first.
  return Verdict::nak(authentication_option(naks() % 2 == 1 && allows_pap ? ppp::protocol::pap
                                                                          : ppp::protocol::chap));
}

Verdict LcpPolicy::judge_magic_number(uint32_t offered) {
  const bool is_own = offered == asking_.magic_number;
  if (!is_looped_back()) own_magic_seen_ = is_own ? own_magic_seen_ + 1 : 0;
  return is_own || offered == 0 ? suggest({.magic_number = new_magic_number()}) : Verdict{};
}

Verdict LcpPolicy::judge_fragments(uint8_t type, const ppp::LcpOptions& request) const {
  if (!request.mrru || !(wishes_.adapts || to_send_.mrru)) return Verdict::reject();
  const std::optional<ppp::HeaderFormat>& preferred = to_send_.header_format;

  if (type == lcp_option::mrru) {
    const bool is_set = to_send_.mrru != scenario::Fragments{}.mrru;
    return judge_size(type, *request.mrru, is_set ? to_send_.mrru : std::nullopt);
  }
  if (type == lcp_option::short_sequence) {
    return request.header_format || (preferred && may_prefer()) ? Verdict::reject() : Verdict{};
  }
  if (type == lcp_option::prefix_elision) {
    if (wishes_.adapts || request.prefixes == to_send_.prefixes) return {};
    const bool may_suggest = !to_send_.prefixes.empty() && may_prefer();
    return may_suggest ? suggest({.prefixes = to_send_.prefixes}) : Verdict::reject();
  }

  const ppp::HeaderFormat offered = request.header_format.value_or(ppp::HeaderFormat{});
  if (preferred && may_prefer() &&
      (offered.code != preferred->code ||
       offered.suspendable_classes < preferred->suspendable_classes)) {
    return suggest({.header_format = preferred});
  }
  if (is_compact(request) && !wishes_.adapts && !is_compact(to_send_)) return Verdict::reject();
  if (offered.suspendable_classes > 0) return {};
  return suggest({.header_format = ppp::HeaderFormat{offered.code, 1}});
}

}  // namespace lowlink::live
