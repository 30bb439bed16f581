#include "core/link/ppp_link.h"

#include <fmt/core.h>

#include <utility>

#include "core/hdlc/octet_stuffing.h"
#include "core/ppp/protocol.h"

namespace lowlink {
namespace {

namespace protocol = ppp::protocol;
using ppp::is_compressed;
using Carrier = compression::Channel::Carrier;

bool is_ncp(uint16_t number) {
  return number >= 0x8000 && number < 0xC000;
}

bool is_lcp_negotiation(uint16_t number, ByteView information) {
  return number == protocol::lcp && !information.empty() &&
         information[0] >= static_cast<uint8_t>(ppp::Code::configure_request) &&
         information[0] <= static_cast<uint8_t>(ppp::Code::terminate_ack);
}

// Whether one of our layers has found the packet to be what its protocol field says.
bool makes_sense(const Information& information) {
  if (information.vj) return information.vj->deliverable();
  if (information.fragment) return information.fragment->header.has_value();
  const auto& compressed = information.compressed;
  return compressed && compressed->reading && compressed->reading->result.end_bit != 0;
}

std::shared_ptr<ControlNote> keep(ControlNote note) {
  return note.worth_showing() ? std::make_shared<ControlNote>(std::move(note)) : nullptr;
}

}  // namespace

PppLink::PppLink(const Preferences& preferences, Bundles& bundles)
    : preferences_(&preferences),
      bundles_(&bundles),
      options_(preferences),
      link_ccp_(Carrier::ppp, preferences),
      without_ccp_(Carrier::ppp_without_ccp, preferences),
      member_(bundles.new_member()) {
  move_to(bundles.create(), false);
}

bool PppLink::follows(uint16_t number) {
  return is_compressed(number) || number == protocol::multilink || number == protocol::lcp ||
         number == protocol::ccp || number == protocol::link_ccp || number == protocol::ipcp ||
         number == protocol::ipv6cp || deflate::is_compressible(number);
}

// A capture of one direction never shows the second Configure-Ack, and a tap may show it late.
// Traffic stands for it.
void PppLink::hear(const Arrival& arrival, bool negotiates_lcp) {
  const std::optional<Direction> direction = arrival.direction;
  if (!direction) return;
  heard_[*direction] = true;
  if (negotiates_lcp) return;
  on_lcp_change(heard_[opposite(*direction)] ? options_.note_data(arrival)
                                             : options_.presume_open(*direction),
                {});
}

FrameContent PppLink::receive_frame(ByteView frame, const Arrival& arrival) {
  if (auto content = receive_if_compact(frame, arrival)) return std::move(*content);

  FrameContent content;
  const bool addressed = starts_with(frame, {hdlc::all_stations});
  if (addressed && frame.size() >= 2 && frame[1] != hdlc::unnumbered_information) {
    content.findings.push_back(
        {FindingId::hdlc_bad_control, fmt::format("expected 03, saw {:02X}", frame[1]), {1, 1}});
    return content;
  }
  const CompactDetector& format = detector(arrival.direction);
  const Rules& rules = options_.rules(arrival.direction);
  if (!addressed && !rules.negotiated() && !rules.fragments && rules.acfc != true &&
      !format.has_plain() &&
      (format.leans_compact() || payload::weigh_ppp_packet(frame, true).header_bits <= 0)) {
    content.findings.push_back({FindingId::line_undetermined,
                                "a compact fragment, or a packet without address and control",
                                {0, frame.size()}});
    return content;
  }

  Packet& packet = content.packet.emplace(
      read_packet(frame.subspan(addressed ? std::min<size_t>(2, frame.size()) : 0), arrival, {}));
  if (packet.deliverable()) check_header(frame, arrival, packet);
  return content;
}

void PppLink::check_header(ByteView frame, const Arrival& arrival, Packet& packet) const {
  const Rules& rules = options_.rules(arrival.direction);
  const size_t start = frame[0] == hdlc::all_stations ? 2 : 0;
  const Range field{start, ppp::read_protocol(frame.subspan(start)).value().size};
  const auto raise = [&](FindingId id, std::string detail, Range where) {
    packet.findings.push_back({id, std::move(detail), where, rules.agreed_in});
  };
  if (start == 0 && (packet.protocol == protocol::lcp || rules.acfc == false)) {
    // Linux applies ACFC to every LCP packet but those that are sent with default options.
    const bool as_linux = rules.acfc != false && frame.size() > field.end() &&
                          !ppp::ControlPacket{ppp::Code{frame[field.end()]}}.uses_defaults();
    raise(packet.protocol != protocol::lcp ? FindingId::ppp_acfc_not_negotiated
          : as_linux                       ? FindingId::ppp_acfc_on_lcp
                                           : FindingId::ppp_lcp_without_address,
          fmt::format("expected FF 03, saw protocol {:04X}", packet.protocol), field);
  }
  if (field.length == 1 && rules.pfc == false) {
    raise(FindingId::ppp_pfc_not_negotiated,
          fmt::format("expected {0:04X}, saw {0:02X}", packet.protocol), field);
  }
  const size_t mru = std::max<size_t>(rules.mru.value_or(0), ppp::default_mru);
  const size_t length = frame.size() - field.end();
  if ((rules.negotiated() || rules.mru) && length > mru) {
    raise(FindingId::ppp_exceeds_mru, fmt::format("expected at most {}, saw {}", mru, length),
          {field.end(), length});
  }
}

Packet PppLink::read_packet(ByteView octets, const Arrival& arrival, Nesting nesting) {
  if (const auto field = ppp::read_protocol(octets)) {
    return read_packet(field->number, octets.subspan(field->size), arrival, nesting);
  }
  const Range where{0, std::min<size_t>(2, octets.size())};
  if (octets.size() >= 2) {
    return {
        .findings = {{FindingId::ppp_bad_protocol,
                      fmt::format("expected an odd number, saw {:02X}{:02X}", octets[0], octets[1]),
                      where}}};
  }
  return {.findings = {
              {arrival.missing > 0 ? FindingId::line_undetermined : FindingId::ppp_bad_protocol,
               "the packet ends before its protocol field does", where}}};
}

Packet PppLink::read_packet(uint16_t number, ByteView information, const Arrival& arrival,
                            Nesting nesting) {
  Packet packet{number};
  const auto refuse = [&packet](FindingId id) {
    packet.findings.push_back({id, fmt::format("saw protocol {:04X}", packet.protocol), {0, 1}});
    return std::move(packet);
  };
  if (nesting.compression && (number == protocol::lcp || is_ncp(number))) {
    return refuse(FindingId::compression_control_inside);
  }
  // One link's compression may lie around the bundle's fragments and the bundle's compression.
  const bool of_bundle = number == protocol::compressed || number == protocol::multilink;
  if (of_bundle ? nesting.bundle_compression : nesting.compression && is_compressed(number)) {
    return refuse(FindingId::compression_nested);
  }
  if (nesting.fragments &&
      (number == protocol::multilink || is_lcp_negotiation(number, information))) {
    return refuse(FindingId::mp_forbidden_protocol);
  }
  packet.information = read_information(number, information, arrival, nesting);
  return packet;
}

Information PppLink::receive_information(uint16_t number, ByteView information,
                                         const Arrival& arrival) {
  return read_information(number, information, arrival, {});
}

Information PppLink::read_information(uint16_t number, ByteView information, const Arrival& arrival,
                                      Nesting nesting) {
  const bool lacks_address = std::exchange(frame_lacks_address_, false);
  Information result = dispatch(number, information, arrival, nesting);
  if (lacks_address && makes_sense(result)) {
    detector(arrival.direction).note_plain();
  }
  return result;
}

Information PppLink::dispatch(uint16_t number, ByteView information, const Arrival& arrival,
                              Nesting nesting) {
  hear(arrival, number == protocol::lcp);
  if (is_ncp(number) && number != protocol::link_ccp) bundle_->has_ncp = true;
  if (is_compressed(number)) return decompress(number, information, arrival, nesting);
  if (deflate::is_compressible(number)) note_uncompressed(number, information, arrival, nesting);
  switch (number) {
    case protocol::ipcp: bundle_->headers.receive_ipcp(information, in_bundle(arrival)); return {};
    case protocol::vj_compressed:
    case protocol::vj_uncompressed: return receive_vj(number, information, arrival, nesting);
    case protocol::lcp: return {.control = receive_lcp(information, arrival)};
    case protocol::ccp:
      return {.control = keep(bundle_->ccp.receive_control(information, in_bundle(arrival)))};
    case protocol::link_ccp:
      return {.control = keep(link_ccp_.receive_control(information, arrival))};
    case protocol::multilink: return {.fragment = receive_multilink(information, arrival, nesting)};
    default: return {};
  }
}

std::shared_ptr<ControlNote> PppLink::receive_lcp(ByteView information, const Arrival& arrival) {
  ControlNote note;
  on_lcp_change(options_.receive(information, arrival, note), arrival);
  return keep(std::move(note));
}

Information PppLink::receive_vj(uint16_t number, ByteView information, const Arrival& arrival,
                                Nesting nesting) {
  // With neither a direction nor IPCP, all would be guesswork. Stock Wireshark can show the packet
  // as it is, unless it lies inside one of our layers.
  const bool has_grounds = arrival.direction || bundle_->headers.is_negotiated() ||
                           nesting.fragments || nesting.compression;
  if (!preferences_->vj.value_or(has_grounds)) return {};
  return {.vj = std::make_shared<vj::Result>(bundle_->headers.receive(
              number == protocol::vj_compressed, information, in_bundle(arrival)))};
}

void PppLink::note_lost_frame(const Arrival& arrival, Loss loss) {
  // A gap in the fragments' numbers is then none of the line's, and short ones may hide it.
  if (!loss.on_line) {
    bundle_->compact.lose_track(in_bundle(arrival).direction);
    bundle_->multilink.lose_track(in_bundle(arrival).direction);
  }
  note_loss(arrival, loss);
}

void PppLink::note_loss(const Arrival& arrival, Loss loss) {
  link_ccp_.note_loss(arrival.direction, loss);
  without_ccp_.note_loss(arrival.direction, loss);
  bundle_->ccp.note_loss(in_bundle(arrival).direction, loss);
  bundle_->headers.note_loss(in_bundle(arrival), loss);
  if (loss.on_line && arrival.direction) notes_.skips[*arrival.direction].note_damage();
}

}  // namespace lowlink
