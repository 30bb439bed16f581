#include "generator/live/receive/packet_receiver.h"

#include <utility>

#include "core/analyzer/carrier/frame_header.h"
#include "core/analyzer/carrier/ipcomp_packet.h"
#include "core/ipcomp/ipcomp_receiver.h"
#include "generator/transmit/drafts.h"

namespace lowlink::live {
namespace {

namespace protocol = ppp::protocol;
using Method = scenario::Compression::Type;
using FragmentType = scenario::Fragments::Type;

// An end that sends LZS-DCP gets its reset requests in that format, also where nothing else is.
std::optional<compression::Format> format_of(const scenario::Options& options) {
  if (options.has(Method::stac)) return options.stac_format();
  if (options.has(Method::ascend)) return stac::AscendFormat{};
  if (options.has(Method::deflate)) return deflate::Format{options.stack.compression.window_bits};
  if (options.has(Method::lzs_dcp) || options.reverse_compression.type == Method::lzs_dcp) {
    return options.dcp_format();
  }
  return std::nullopt;
}

}  // namespace

PacketReceiver::PacketReceiver(const scenario::Options& options) : options_(options) {
  follow_options();
}

void PacketReceiver::follow_options() {
  const scenario::Stack before = std::exchange(stack_, options_.stack);
  if (before.fragments != stack_.fragments) {
    const bool is_compact = options_.has(FragmentType::compact);
    reassembler_.emplace(is_compact ? fragments::compact_findings : fragments::multilink_findings,
                         true);
  }
  const std::optional<compression::Format> format = format_of(options_);
  if (!format) {
    decompressor_.reset();
  } else if (!decompressor_ || decompressor_->format() != *format ||
             before.compression != stack_.compression) {
    decompressor_.emplace(*format, true);
  }
  if (before.framing != stack_.framing) without_ccp_.reset();
  if (before.headers != stack_.headers) {
    headers_ = {};
    headers_.start(options_.vj_parameters().max_slot);
  }
}

void PacketReceiver::acknowledge_reset(uint16_t history) {
  if (decompressor_) decompressor_->acknowledge_reset(history);
}

Received PacketReceiver::receive(const Frame& frame) {
  // The receivers take 0 for no record.
  arrival_.record = std::max(arrival_.record + 1, 1U);
  report(frame.findings);
  if (!frame.deliverable()) {
    if (any_discards(frame.findings)) headers_.note_line_error(arrival_.record);
  } else if (options_.is_ppp()) {
    read_ppp_frame(frame.payload());
  } else if (options_.stack.framing.is_bare()) {
    deliver(protocol::ipv4, frame.payload());
  } else {
    read_circuit_frame(frame.payload());
  }
  return std::exchange(received_, {});
}

void PacketReceiver::report(const Findings& findings) {
  received_.findings.insert(received_.findings.end(), findings.begin(), findings.end());
}

// RFC 2687 section 6: any frame that does not start with FF holds compact fragments.
void PacketReceiver::read_ppp_frame(ByteView frame) {
  const bool starts_with_address = starts_with(frame, {hdlc::all_stations});
  if (starts_with_address && !ppp::is_addressed(frame))
    return report({{FindingId::hdlc_bad_control}});
  if (starts_with_address || !options_.has(FragmentType::compact)) {
    return read_packet(ppp::without_address(frame), {});
  }
  for (const fse::FrameFragment& part : fse::split_frame(frame)) {
    report(part.findings);
    if (part.header) reassemble(fragments::fragment_of(part), {});
  }
}

// RFC 2427 section 3, and FRF.9 section 2.
void PacketReceiver::read_circuit_frame(ByteView frame) {
  const auto header = carrier::read_circuit_header(FrameType::frame_relay, frame);
  if (!header || header->dlci != options_.link.dlci) return;
  const ByteView rest = frame.subspan(header->size);
  if (header->nlpid != dcp::nlpid) return read_routed(header->nlpid, rest);
  if (!rest.empty() && (rest[0] & dcp::control_bit) != 0)
    return deliver(protocol::ccp, rest.subspan(1));
  decompress(options_.compression_protocol(), rest, {});
}

void PacketReceiver::read_routed(uint8_t nlpid, ByteView packet) {
  if (nlpid == transmit::nlpid_ipv4) deliver(protocol::ipv4, packet);
  if (nlpid == transmit::nlpid_ipv6) deliver(protocol::ipv6, packet);
}

void PacketReceiver::read_packet(ByteView octets, Nesting nesting) {
  const auto field = ppp::read_protocol(octets);
  if (!field) return report({bad_protocol(octets, false)});
  dispatch(field->number, octets.subspan(field->size), nesting);
}

void PacketReceiver::dispatch(uint16_t number, ByteView information, Nesting nesting) {
  if (const auto refusal = check_nesting(number, information, nesting)) return report({*refusal});
  if (ppp::is_compressed(number)) return decompress(number, information, nesting);
  note_uncompressed(number, information, nesting);
  if (number == protocol::multilink && options_.has(FragmentType::multilink)) {
    return read_multilink(information, nesting);
  }
  const bool is_vj = number == protocol::vj_compressed || number == protocol::vj_uncompressed;
  if (!is_vj || !options_.has_vj()) return deliver(number, information);

  const vj::Result result =
      headers_.receive(number == protocol::vj_compressed, information, arrival_);
  report(result.findings);
  if (result.deliverable()) deliver(protocol::ipv4, result.packet);
}

void PacketReceiver::read_multilink(ByteView information, Nesting nesting) {
  const auto header = multilink::Header::read(information, stack_.fragments.short_sequence);
  if (!header) return report({{FindingId::mp_bad_header}});
  reassemble(fragments::fragment_of(*header, information), nesting);
}

void PacketReceiver::reassemble(const fragments::Fragment& fragment, Nesting nesting) {
  const fragments::Outcome outcome = reassembler_.value().add(fragment, arrival_);
  report(outcome.findings);
  if (Loss::from(outcome.findings).on_line) headers_.note_line_error(arrival_.record);
  nesting.fragments = true;
  for (const fragments::Assembled& assembled : outcome.packets) {
    Bytes packet = to_bytes(options_.prefix(assembled.class_number));
    append(packet, assembled.octets);
    read_packet(ppp::without_address(packet), nesting);
  }
}

// RFC 1979 section 2: a packet that could have been compressed enters Deflate's history anyway.
void PacketReceiver::note_uncompressed(uint16_t number, ByteView information, Nesting nesting) {
  const bool is_of_link = options_.compression_protocol() == protocol::link_compressed;
  const bool passed_compressor = is_of_link ? !nesting.fragments : number != protocol::multilink;
  if (decompressor_ && decompressor_->takes_uncompressed() && passed_compressor &&
      !nesting.compression && deflate::is_compressible(number)) {
    decompressor_->receive_uncompressed(ppp::make_packet(number, information, true), arrival_);
  }
}

void PacketReceiver::decompress(uint16_t number, ByteView information, Nesting nesting) {
  const bool has_ccp = number != protocol::stac_lzs;
  if (!has_ccp && !without_ccp_) without_ccp_.emplace(stac::default_format, true);
  std::optional<compression::Receiver>& receiver = has_ccp ? decompressor_ : without_ccp_;
  if (!receiver || (has_ccp && number != options_.compression_protocol())) {
    return report({{FindingId::compression_not_open}});
  }

  const compression::Result result = receiver->receive(information, arrival_);
  report(result.findings);
  if (result.requests_reset) received_.reset_requests.push_back(result.history_number);
  if (result.announces_reset) received_.restored_histories.push_back(result.history_number);
  const bool is_ascend = std::holds_alternative<stac::AscendFormat>(receiver->format());
  if (result.deliverable()) {
    return read_plaintext(result, is_ascend,
                          {nesting.fragments, true, number != protocol::link_compressed});
  }
  if (result.findings.empty()) return;
  headers_.note_line_error(arrival_.record);
  // Without a check there is no receive failure, but a history with gaps needs a reset as much.
  const bool has_gaps = result.plaintext && !result.plaintext->whole();
  if (has_ccp && !is_ascend && (has_gaps || receiver->awaits_reset(result.history_number))) {
    received_.failed_histories.push_back(result.history_number);
  }
}

void PacketReceiver::read_plaintext(const compression::Result& result, bool is_ascend,
                                    Nesting nesting) {
  ByteView plaintext = result.plaintext.value().octets;
  if (is_ascend) return dispatch(result.header, plaintext, nesting);
  if (options_.is_ppp()) return read_packet(plaintext, nesting);
  // FRF.9: the NLPID may follow a pad.
  if (starts_with(plaintext, {0})) plaintext = plaintext.subspan(1);
  if (!plaintext.empty()) read_routed(plaintext[0], plaintext.subspan(1));
}

void PacketReceiver::deliver(uint16_t number, ByteView information) {
  const bool is_ip = number == protocol::ipv4 || number == protocol::ipv6;
  const auto place = is_ip ? carrier::find_ipcomp(information) : std::nullopt;
  if (!place || place->datagram.end() > information.size()) {
    return received_.packets.push_back({number, to_bytes(information)});
  }
  const compression::Result result = ipcomp::receive(
      information.subspan(place->datagram.offset, place->datagram.length), arrival_);
  report(result.findings);
  Bytes packet;
  if (result.deliverable() &&
      carrier::append_decompressed(packet, information, *place, result.plaintext.value().octets)) {
    received_.packets.push_back({number, std::move(packet)});
  }
}

}  // namespace lowlink::live
