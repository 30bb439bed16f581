#include "generator/scenario/setting.h"

#include "core/base/byte_reader.h"
#include "core/base/limits.h"
#include "core/compression/ccp_options.h"
#include "core/fse/compact_header.h"
#include "core/ppp/protocol.h"

namespace lowlink::scenario {
namespace {

using Check = Compression::Check;

dcp::Parameters dcp_parameters(const Compression& compression) {
  using dcp::CheckMode;
  if (compression.type != Compression::Type::lzs_dcp) return {0, CheckMode::none};
  dcp::Parameters parameters{.history_count = static_cast<uint16_t>(compression.histories)};
  if (compression.check == Check::none) parameters.check_mode = CheckMode::none;
  if (compression.check == Check::lcb) parameters.check_mode = CheckMode::lcb;
  if (compression.check == Check::sequence) parameters.check_mode = CheckMode::sequence;
  if (compression.process_uncompressed) {
    parameters.process_mode = dcp::ProcessMode::process_uncompressed;
  }
  return parameters;
}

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

bool Setting::compresses_link() const {
  return !has(Compression::Type::none) && !has(Compression::Type::ipcomp);
}

bool Setting::has_extended_stac() const {
  return has(Compression::Type::stac) && stack.compression.check == Check::extended;
}

bool Setting::negotiates_compression() const {
  return compresses_link() && stack.compression.protocol != Compression::Protocol::without_ccp;
}

bool Setting::uses_mode1() const {
  return !is_ppp() && scenario.link.dcpcp_mode != Link::DcpcpMode::mode2 &&
         !scenario.link.offer_vendor && dcp_parameters(stack.compression) == dcp::Parameters{} &&
         dcp_parameters(reverse().stack.compression) == dcp::Parameters{};
}

FcsWidth Setting::fcs() const {
  if (stack.framing.zero_delimited() || stack.framing.fcs == Framing::Fcs::none) {
    return FcsWidth::none;
  }
  return stack.framing.fcs == Framing::Fcs::fcs16 ? FcsWidth::fcs16 : FcsWidth::fcs32;
}

TrailingCrc Setting::crc() const {
  const Framing& framing = stack.framing;
  if (!framing.zero_delimited() || framing.crc == 0) return {};
  return {&crc_models()[framing.crc - 1], framing.crc_big_endian};
}

uint32_t Setting::accm() const {
  return ByteReader(stack.framing.accm).u32();
}

uint8_t Setting::classes() const {
  if (stack.fragments.classes) return *stack.fragments.classes;
  uint64_t highest = 0;
  for (const Flow& flow : scenario.flows) {
    const bool limited =
        !has(Fragments::Type::compact) || flow.class_number < fse::first_unsuspendable_class;
    if (flow.fragment && limited && (flow.direction == direction || flow.two_way())) {
      highest = std::max(highest, flow.class_number);
    }
  }
  return highest + 1;
}

ByteView Setting::prefix(uint16_t class_number) const {
  const auto& prefixes = stack.fragments.prefixes;
  const auto found = std::ranges::find(prefixes, class_number, &Prefix::class_number);
  return found == prefixes.end() ? ByteView{} : found->octets;
}

size_t Setting::max_information(bool in_fragments) const {
  if (!is_ppp()) return max_content;
  return in_fragments && has_fragments() ? stack.fragments.mrru : stack.ppp.mru;
}

uint16_t Setting::compression_protocol() const {
  constexpr uint16_t numbers[] = {ppp::protocol::compressed, ppp::protocol::link_compressed,
                                  ppp::protocol::stac_lzs};
  if (!is_ppp()) return dcp::nlpid;
  const Stack& deciding = compresses_link() ? stack : reverse().stack;
  return numbers[static_cast<size_t>(deciding.compression.protocol)];
}

uint16_t Setting::ccp_protocol() const {
  return compression_protocol() == ppp::protocol::link_compressed ? ppp::protocol::link_ccp
                                                                  : ppp::protocol::ccp;
}

dcp::Format Setting::dcp_format() const {
  dcp::Format format{dcp::Dialect::frf9, dcp_parameters(stack.compression)};
  if (is_ppp()) {
    const Stack& deciding = has(Compression::Type::lzs_dcp) ? stack : reverse().stack;
    const bool draft = deciding.compression.dialect == Compression::Dialect::draft;
    format.dialect = draft ? dcp::Dialect::draft : dcp::Dialect::rfc1967;
  }
  const uint16_t other_count = dcp_parameters(reverse().stack.compression).history_count;
  format.history_field_size = dcp::history_field_size(
      format.dialect, std::max(format.parameters.history_count, other_count));
  return format;
}

stac::Format Setting::stac_format() const {
  using stac::CheckMode;
  const Compression& compression = stack.compression;
  if (compression.protocol == Compression::Protocol::without_ccp) return stac::default_format;
  stac::Format format{.history_count = static_cast<uint16_t>(compression.histories)};
  if (compression.check == Check::none) format.check_mode = CheckMode::none;
  if (compression.check == Check::lcb) format.check_mode = CheckMode::lcb;
  if (compression.check == Check::crc) format.check_mode = CheckMode::crc;
  if (compression.check == Check::extended) format.check_mode = CheckMode::extended;
  return format;
}

uint16_t Setting::sequence_mask() const {
  if (has(Compression::Type::deflate)) return 0xFFFF;
  return has_extended_stac() ? stac::coherency_mask : 0xFF;
}

uint16_t Setting::first_sequence() const {
  return has(Compression::Type::deflate) || has_extended_stac() ? 0 : 1;
}

vj::Parameters Setting::vj_parameters() const {
  return {static_cast<uint8_t>(stack.headers.slots - 1), stack.headers.omit_slot};
}

ppp::LcpOptions Setting::lcp_options() const {
  ppp::LcpOptions options{.mru = stack.ppp.mru, .pfc = stack.ppp.pfc, .acfc = stack.ppp.acfc};
  options.magic_number = direction == Direction::sent ? 0x52454356 : 0x53454E44;
  if (has(Framing::Type::octet)) options.accm = accm();
  if (has(Framing::Type::ppp_cobs)) options.cobs = {stack.framing.zxe, stack.framing.preemption};
  if (fcs() == FcsWidth::none) options.fcs_alternatives = ppp::fcs_none_bit;
  if (fcs() == FcsWidth::fcs32) options.fcs_alternatives = ppp::fcs32_bit;
  if (has_fragments()) add_fragment_options(*this, options);
  return options;
}

Bytes Setting::compression_option() const {
  if (!negotiates_compression()) return {};
  if (uses_mode1()) return compression::write_mode1_option();
  if (has(Compression::Type::lzs_dcp)) return compression::write_option(dcp_format().parameters);
  if (has(Compression::Type::stac)) return compression::write_option(stac_format());
  if (has(Compression::Type::deflate)) return compression::write_option(deflate::Format{});

  // Only the length of Ascend's option is known. This is Stac's with one more octet.
  Bytes option;
  ppp::append_option(option, compression::ccp_option::stac, Bytes{0x00, 0x01, 0x01, 0x00});
  return option;
}

Bytes Setting::header_option() const {
  return has_vj() ? vj::write_option(vj_parameters()) : Bytes{};
}

}  // namespace lowlink::scenario
