#include "generator/link/packer.h"

#include <fmt/core.h>

#include "core/fse/compact_header.h"
#include "core/ipcomp/ipcomp_sender.h"
#include "core/ppp/protocol.h"
#include "generator/expect/observer_model.h"
#include "generator/traffic/ip.h"

namespace lowlink::link {
namespace {

using faults::PacketDraft;
using scenario::Compression;
using scenario::Flow;

// Those that can be told from IPComp's own payload when a capture is verified.
std::optional<traffic::IpParts> common_ipv4(ByteView packet) {
  const auto parts = traffic::split_ipv4(packet);
  const bool common = parts && (parts->protocol == traffic::udp_protocol ||
                                parts->protocol == traffic::tcp_protocol ||
                                parts->protocol == traffic::icmp_protocol);
  return common ? parts : std::nullopt;
}

// Whether the packet's own protocol field has one octet, inside the compression or not.
bool pfc_of(const PacketDraft& draft, const Packet& packet) {
  return packet.compressed.empty() ? draft.pfc : draft.inner_pfc;
}

// Moves the labels of an information field behind its protocol field, and labels that.
std::vector<Label> behind_protocol(std::vector<Label> labels, size_t size, const char* name) {
  for (Label& label : labels) label.range.offset += size;
  labels.push_back({{0, size}, Role::header, name});
  return labels;
}

}  // namespace

Packer::Packer(const scenario::Setting& setting)
    : header_compressor(setting),
      compressor(setting),
      setting_(setting),
      payload_(expect::conditions_of(setting.scenario).payload) {}

PacketDraft Packer::draft(traffic::Datagram datagram, const Flow& flow) {
  PacketDraft draft{.protocol = datagram.protocol, .information = std::move(datagram.octets)};
  if (!setting_.is_ppp()) {
    draft.protocol = datagram.protocol == ppp::protocol::ipv6 ? nlpid_ipv6 : nlpid_ipv4;
  }
  draft.is_ip = flow.type != Flow::Type::raw && flow.type != Flow::Type::capture;
  draft.pfc = setting_.stack.ppp.pfc;
  const bool deflate = setting_.has(Compression::Type::deflate);
  draft.inner_pfc = deflate || (draft.pfc && !setting_.has_extended_stac());
  draft.header = header_compressor.draft(draft);
  draft.in_fragments = setting_.has_fragments() && flow.fragment;
  draft.suspendable = draft.in_fragments && (!setting_.has(scenario::Fragments::Type::compact) ||
                                             flow.class_number < fse::first_unsuspendable_class);
  if (setting_.has(Compression::Type::ipcomp)) {
    draft.compress = flow.compress && common_ipv4(draft.information);
  } else if (setting_.compresses_link()) {
    draft.compress = flow.compress && draft.in_fragments == setting_.has_fragments();
    // A flow names its history for the direction of its data.
    const bool exists = !deflate && flow.history <= setting_.stack.compression.histories;
    draft.history = compressor.view(exists ? flow.history : 1);
  }
  return draft;
}

PacketDraft Packer::draft(const faults::Message& message) {
  PacketDraft draft{.protocol = message.protocol, .information = message.information};
  draft.compress = message.history.has_value();
  if (message.history) draft.history = compressor.view(*message.history);
  draft.lies.compress = true;
  return draft;
}

Bytes Packer::with_protocol(uint16_t protocol, ByteView information, bool pfc) const {
  if (setting_.stack.framing.zero_delimited()) return to_bytes(information);
  return ppp::make_packet(protocol, information, pfc || !setting_.is_ppp());
}

Transit Packer::pack(const PacketDraft& draft, Packet packet, expect::FrameNumber frame) {
  expect::PacketFacts facts{.name = draft.compress && !packet.flow ? packet.title : name_of(packet),
                            .fingerprint = fingerprint(draft),
                            .is_ip = draft.is_ip,
                            .verdict = draft.verdict,
                            .reach = draft.reach,
                            .needs_from = frame};
  compress_header_and_link(draft, frame, packet, facts);
  packet.plaintext = with_protocol(draft.protocol, draft.information, pfc_of(draft, packet));
  if (draft.with_address) {
    packet.plaintext.insert(packet.plaintext.begin(),
                            {hdlc::all_stations, hdlc::unnumbered_information});
  }
  packet.protocol_size = packet.plaintext.size() - draft.information.size();
  if (draft.changed_octet) packet.changed_octet = packet.protocol_size + *draft.changed_octet;
  if (draft.compress && !setting_.compresses_link()) compress_ip(draft, packet);

  const ByteView sent = packet.sent();
  const ByteView prefix = setting_.prefix(packet.class_number);
  facts.in_fragments = draft.in_fragments && prefix.size() < sent.size() &&
                       std::ranges::equal(prefix, sent.first(prefix.size()));
  if (facts.pdu && !facts.pdu->native &&
      sent.size() > setting_.max_information(facts.in_fragments)) {
    // Only Ascend's format, which has no uncompressed form, or a missed prefix leads here.
    facts.verdict.allow(FindingId::compression_exceeds_mru);
    facts.verdict.allow(FindingId::mp_exceeds_mrru);
  }

  Transit transit{.plain_ip = draft.is_ip && packet.vj.empty() && packet.compressed.empty() &&
                              !facts.in_fragments,
                  .offset = facts.in_fragments ? prefix.size() : 0};
  transit.packet = std::make_shared<const Packet>(std::move(packet));
  transit.facts = std::make_shared<const expect::PacketFacts>(std::move(facts));
  if (draft.fragments) transit.cut_into(*draft.fragments);
  return transit;
}

// RFC 1979 section 2: also a packet that is not to be compressed enters Deflate's history.
bool Packer::enters_compressor(const PacketDraft& draft) const {
  if (draft.compress) return setting_.compresses_link();
  return setting_.has(Compression::Type::deflate) && deflate::is_compressible(draft.protocol);
}

void Packer::compress_header_and_link(const PacketDraft& draft, expect::FrameNumber frame,
                                      Packet& packet, expect::PacketFacts& facts) {
  auto sent = header_compressor.send(draft);
  if (!sent) return compress_link(draft, frame, packet, facts);
  PacketDraft inner = draft;
  inner.protocol = sent->protocol;
  inner.information = std::move(sent->information);
  compress_link(inner, frame, packet, facts);
  packet.vj = with_protocol(inner.protocol, inner.information, pfc_of(draft, packet));
  packet.vj_labels = behind_protocol(std::move(sent->labels),
                                     packet.vj.size() - inner.information.size(), "Protocol");
  facts.header = sent->facts;
}

void Packer::compress_link(const PacketDraft& draft, expect::FrameNumber frame, Packet& packet,
                           expect::PacketFacts& facts) {
  if (!enters_compressor(draft)) return;
  auto pdu = compressor.send(with_protocol(draft.protocol, draft.information, draft.inner_pfc),
                             draft, frame);
  if (!pdu) return;
  facts.pdu = pdu->facts;
  facts.needs_from = pdu->needs_from;
  if (pdu->facts.native) return;
  if (draft.keep) {
    pdu->octets.resize(*draft.keep);
    std::erase_if(pdu->labels, [&](const Label& label) { return label.range.end() > *draft.keep; });
  }
  packet.compressed = with_protocol(setting_.compression_protocol(), pdu->octets,
                                    draft.pfc && !setting_.has_extended_stac());
  const size_t protocol_size = packet.compressed.size() - pdu->octets.size();
  packet.compressed_labels = behind_protocol(std::move(pdu->labels), protocol_size,
                                             setting_.is_ppp() ? "Protocol" : "NLPID");
}

void Packer::compress_ip(const PacketDraft& draft, Packet& packet) const {
  const auto parts = common_ipv4(draft.information);
  if (!parts) return;
  const auto payload =
      ipcomp::send(parts->protocol, parts->payload, level_of(setting_), draft.lies);
  if (!payload) return;
  packet.compressed = with_protocol(
      draft.protocol, traffic::with_payload(*parts, ipcomp::ip_protocol, *payload), draft.pfc);
  const size_t start = packet.protocol_size + parts->header.size();
  packet.compressed_labels = {{{0, start}, Role::header, "Protocol and IP header"},
                              {{start, ipcomp::header_size},
                               draft.lies.header_flips != 0 ? Role::fault : Role::header,
                               "IPComp header"},
                              {{start + ipcomp::header_size, payload->size() - ipcomp::header_size},
                               draft.lies.block ? Role::fault : Role::payload,
                               "LZS block"}};
}

Transit Packer::pack_reset_request(uint16_t history, Packet packet) {
  const Compressor::Pdu pdu = compressor.send_reset_request(history);
  packet.plaintext =
      with_protocol(setting_.compression_protocol(), pdu.octets, setting_.stack.ppp.pfc);
  packet.protocol_size = packet.plaintext.size() - pdu.octets.size();
  expect::PacketFacts facts;
  if (pdu.facts.sequence) facts.pdu = pdu.facts;
  return {std::make_shared<const Packet>(std::move(packet)),
          std::make_shared<const expect::PacketFacts>(std::move(facts))};
}

std::optional<expect::Fingerprint> Packer::fingerprint(const PacketDraft& draft) const {
  const ByteView handed_up = draft.handed_up ? *draft.handed_up : draft.information;
  if (draft.verdict.discards) return expect::fingerprint_of(handed_up);
  const bool is_ip = draft.handed_up || draft.protocol == ppp::protocol::ipv4 ||
                     draft.protocol == ppp::protocol::ipv6;
  if (setting_.is_ppp() && !is_ip) return std::nullopt;
  if (payload_ != expect::Payload::ip_payload) return expect::fingerprint_of(handed_up);
  const auto parts = common_ipv4(handed_up);
  if (!parts) return std::nullopt;
  return expect::fingerprint_of(parts->payload);
}

std::string Packer::name_of(const Packet& packet) const {
  if (!packet.flow) return {};
  const Flow& flow = setting_.scenario.flows[*packet.flow];
  return fmt::format("{}{}#{}", flow.name, flow.direction == setting_.direction ? "" : ".reply",
                     packet.number);
}

}  // namespace lowlink::link
