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

}  // namespace

Packer::Packer(const scenario::Setting& setting)
    : compressor(setting),
      setting_(setting),
      payload_(expect::conditions_of(setting.scenario).payload) {}

PacketDraft Packer::draft(traffic::Datagram datagram, const Flow& flow) {
  PacketDraft draft{.protocol = datagram.protocol, .information = std::move(datagram.octets)};
  if (!setting_.is_ppp()) {
    draft.protocol = datagram.protocol == ppp::protocol::ipv6 ? nlpid_ipv6 : nlpid_ipv4;
  }
  draft.is_ip = flow.type != Flow::Type::raw && flow.type != Flow::Type::capture;
  draft.pfc = setting_.stack.ppp.pfc;
  draft.inner_pfc = draft.pfc && !setting_.has_extended_stac();
  draft.in_fragments = setting_.has_fragments() && flow.fragment;
  draft.suspendable = draft.in_fragments && (!setting_.has(scenario::Fragments::Type::compact) ||
                                             flow.class_number < fse::first_unsuspendable_class);
  if (setting_.has(Compression::Type::ipcomp)) {
    draft.compress = flow.compress && common_ipv4(draft.information);
  } else if (setting_.compresses_link()) {
    draft.compress = flow.compress && draft.in_fragments == setting_.has_fragments();
    // A flow names its history for the direction of its data.
    const bool exists = flow.history <= setting_.stack.compression.histories;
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
  if (draft.compress && setting_.compresses_link()) compress_link(draft, frame, packet, facts);
  if (!facts.pdu) packet.plaintext = with_protocol(draft.protocol, draft.information, draft.pfc);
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
  if (facts.pdu && sent.size() > setting_.max_information(facts.in_fragments)) {
    // Only Ascend's format, which has no uncompressed form, or a missed prefix leads here.
    facts.verdict.allow(FindingId::compression_exceeds_mru);
    facts.verdict.allow(FindingId::mp_exceeds_mrru);
  }

  Transit transit{.plain_ip = draft.is_ip && packet.compressed.empty() && !facts.in_fragments,
                  .offset = facts.in_fragments ? prefix.size() : 0};
  transit.packet = std::make_shared<const Packet>(std::move(packet));
  transit.facts = std::make_shared<const expect::PacketFacts>(std::move(facts));
  if (draft.fragments) transit.cut_into(*draft.fragments);
  return transit;
}

void Packer::compress_link(const PacketDraft& draft, expect::FrameNumber frame, Packet& packet,
                           expect::PacketFacts& facts) {
  packet.plaintext = with_protocol(draft.protocol, draft.information, draft.inner_pfc);
  auto pdu = compressor.send(packet.plaintext, draft, frame);
  if (!pdu) return;
  if (draft.keep) {
    pdu->octets.resize(*draft.keep);
    std::erase_if(pdu->labels, [&](const Label& label) { return label.range.end() > *draft.keep; });
  }
  packet.compressed = with_protocol(setting_.compression_protocol(), pdu->octets,
                                    draft.pfc && !setting_.has_extended_stac());
  const size_t protocol_size = packet.compressed.size() - pdu->octets.size();
  packet.compressed_labels = std::move(pdu->labels);
  for (Label& label : packet.compressed_labels) label.range.offset += protocol_size;
  packet.compressed_labels.push_back(
      {{0, protocol_size}, Role::header, setting_.is_ppp() ? "Protocol" : "NLPID"});
  facts.pdu = pdu->facts;
  facts.needs_from = pdu->needs_from;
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
