// PppLink: compressed packets, of the bundle and of this link alone.

#include <fmt/core.h>

#include "core/inference/mixed_formats.h"
#include "core/link/ppp_link.h"
#include "core/ppp/protocol.h"

namespace lowlink {

compression::Channel& PppLink::channel_of(uint16_t number) {
  if (number == ppp::protocol::compressed) return bundle_->ccp;
  return number == ppp::protocol::stac_lzs ? without_ccp_ : link_ccp_;
}

Information PppLink::decompress(uint16_t number, ByteView information, const Arrival& arrival,
                                Nesting nesting) {
  compression::Channel& channel = channel_of(number);
  const Arrival at_channel = number == ppp::protocol::compressed ? in_bundle(arrival) : arrival;
  if (arrival.direction && !heard_[opposite(*arrival.direction)]) {
    channel.presume_open(at_channel.direction.value());
  }
  auto decompression = channel.receive_data(information, at_channel);
  if (!decompression) {
    note_loss_above(number, arrival, {});
    auto note = channel.name_foreign_method(at_channel.direction);
    if (!note) return {};
    return {.control = std::make_shared<ControlNote>(ControlNote{{std::move(*note)}})};
  }

  auto packet = std::make_shared<CompressedPacket>(
      CompressedPacket{std::move(*decompression), information.size() + arrival.missing});
  if (packet->reading && mixes_formats(arrival))
    inference::doubt_faults(packet->reading->result.findings);
  if (!packet->reading || !packet->reading->result.deliverable()) {
    const Findings& findings =
        packet->reading ? packet->reading->result.findings : packet->findings;
    // A packet without a finding has no data.
    if (!findings.empty()) note_loss_above(number, arrival, Loss::from(findings));
    return {.compressed = std::move(packet)};
  }

  const compression::Result& result = packet->reading->result;
  const ByteView plaintext = result.plaintext->octets;
  const Arrival whole{arrival.record, arrival.time, arrival.direction};
  const Nesting inside{nesting.fragments, true, number != ppp::protocol::link_compressed};
  if (std::holds_alternative<stac::AscendFormat>(packet->reading->format)) {
    packet->inner = read_packet(ppp::make_packet(result.header, plaintext), whole, inside);
  } else {
    packet->inner = read_packet(plaintext, whole, inside);
    check_compressed(*packet, arrival, nesting);
  }
  return {.compressed = std::move(packet)};
}

// A packet of protocol `number` was not decompressed. It may have held what the layers above need.
void PppLink::note_loss_above(uint16_t number, const Arrival& arrival, Loss loss) {
  if (number == ppp::protocol::link_compressed) {
    bundle_->ccp.note_loss(in_bundle(arrival).direction, loss);
  }
  bundle_->headers.note_loss(in_bundle(arrival), loss);
}

void PppLink::check_compressed(CompressedPacket& packet, const Arrival& arrival,
                               Nesting nesting) const {
  const Rules& rules = options_.rules(arrival.direction);
  compression::Result& result = packet.reading.value().result;
  const auto limit = nesting.fragments ? rules.mrru : rules.mru;
  if (result.compressed && limit && packet.size > std::max<size_t>(*limit, ppp::default_mru)) {
    result.findings.push_back({FindingId::compression_exceeds_mru,
                               fmt::format("expected at most {}, saw {}", *limit, packet.size),
                               result.data, rules.agreed_in});
  }
  // RFC 1990 section 2 gives a bundle PFC unasked, and RFC 1979 section 2 gives it to Deflate.
  const auto field = ppp::read_protocol(result.plaintext.value().octets);
  if (field && field->size == 1 && rules.pfc == false && !rules.fragments &&
      !std::holds_alternative<deflate::Format>(packet.reading.value().format) &&
      !has(result.findings, FindingId::stac_extended_pfc)) {
    packet.inner.value().findings.push_back(
        {FindingId::ppp_pfc_not_negotiated,
         fmt::format("expected {0:04X} in the plaintext, saw {0:02X}", field->number),
         {0, 1},
         rules.agreed_in});
  }
}

// One link's compression lies outside the bundle's fragments, and the bundle's lies inside them.
void PppLink::note_uncompressed(uint16_t number, ByteView information, const Arrival& arrival,
                                Nesting nesting) {
  if (!nesting.compression && !nesting.fragments) {
    link_ccp_.receive_uncompressed(number, information, arrival);
  }
  if (!nesting.bundle_compression && number != ppp::protocol::multilink) {
    bundle_->ccp.receive_uncompressed(number, information, in_bundle(arrival));
  }
}

payload::Evidence PppLink::inspect(ByteView packet, const Arrival& arrival) {
  const payload::Evidence outer = payload::weigh_ppp_packet(packet, arrival.missing == 0);
  const auto field = ppp::read_protocol(packet);
  if (!field || !ppp::is_compressed(field->number)) return outer;
  const bool of_bundle = field->number == ppp::protocol::compressed;
  const payload::Evidence inner =
      channel_of(field->number)
          .probe(packet.subspan(field->size), of_bundle ? in_bundle(arrival) : arrival);
  // Where the packet is not all there, its end may have been taken for something else.
  const bool tells =
      arrival.missing == 0 ? inner.header_bits != 0 || inner.exact_length : inner.header_bits > 0;
  return tells ? inner : outer;
}

}  // namespace lowlink
