// The dissectors of raw lines: by name in link type 252 and the user table, and in Decode As.

#include "plugin/hooks/hooks.h"
#include "plugin/preferences.h"
#include "plugin/show/layers.h"
#include "plugin/state/ftdi.h"
#include "plugin/statistics.h"

namespace lowlink::plugin {
namespace {

enum class LineKind : uint8_t { octets, bits, cobs, cobsr };

dissector_handle_t handles[4];

line::Record receive(LineKind kind, Session& session, Link& link, ByteView octets,
                     const Arrival& arrival) {
  const Preferences& preferences = session.preferences();
  if (kind == LineKind::octets) {
    if (!link.octets)
      link.octets = std::make_unique<line::OctetLine>(preferences, session.ppp(link));
    return link.octets->receive(octets, arrival);
  }
  const Direction side = arrival.direction.value_or(Direction::sent);
  if (kind == LineKind::bits) {
    if (!link.bits) link.bits = std::make_unique<line::BitLine>(preferences, session.ppp(link));
    line::Record record = link.bits->receive(octets, arrival);
    if (arrival.missing > 0 || !std::ranges::all_of(record.frames, &line::Frame::deliverable)) {
      ++link.lost_frames[side];
    }
    return record;
  }
  if (!link.cobs[side]) {
    link.cobs[side] = std::make_unique<line::CobsLine>(
        kind == LineKind::cobs ? cobs::Variant::classic : cobs::Variant::reduced,
        preferences.cobs_crc);
  }
  return link.cobs[side]->receive(octets, arrival);
}

bool is_ftdi(Link& link, const UsbTransfer& usb, ByteView transfer) {
  if (const auto forced = display_preferences().ftdi) return *forced;
  const uint16_t vendor = vendor_of(usb);
  if (vendor != DEV_VENDOR_UNKNOWN) return vendor == ftdi_vendor;
  if (!link.ftdi) link.ftdi = starts_with_ftdi_status(transfer);
  return *link.ftdi;
}

template <LineKind kind>
std::optional<Decoded> decode_line(Session& session, ByteView octets, Arrival& arrival,
                                   tvbuff_t* tvb, packet_info* pinfo, const void* data) {
  const auto* usb = static_cast<const UsbTransfer*>(data);
  const Carrier carrier = line_carrier(tvb, pinfo, usb);
  Link& link = session.link(carrier.key);
  arrival.direction = carrier.direction;

  LineRecord result;
  if (usb != nullptr && carrier.direction == Direction::received && is_ftdi(link, *usb, octets)) {
    octets = result.without_status.emplace(without_ftdi_status(octets));
  }
  result.length = octets.size() + arrival.missing;
  result.record = receive(kind, session, link, octets, arrival);
  return Decoded{.link_name = link.name.c_str(), .link = &link, .result = std::move(result)};
}

template <LineKind kind>
int dissect_line(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const auto* usb = lies_on(pinfo, "usb") ? static_cast<const UsbTransfer*>(data) : nullptr;
  if (!proto::lowlink.enabled() || (usb != nullptr && usb->transfer_type != URB_BULK)) return 0;
  const Decoded* decoded = decode_once(decode_line<kind>, tvb, pinfo, tree, usb);
  if (decoded == nullptr) return 0;
  count_in_statistics(pinfo, *decoded);
  if (kind == LineKind::bits || kind == LineKind::cobsr) {
    const Protocol& protocol = kind == LineKind::bits ? proto::bits : proto::cobsr;
    proto_item_set_hidden(Canvas{tvb, pinfo, tree}.open(protocol, {}).tree);
  }
  show_line_record({tvb, pinfo, tree}, *decoded);
  return accepted(tvb);
}

}  // namespace

void register_lines() {
  handles[0] = register_dissector("lowlink", dissect_line<LineKind::octets>, proto::lowlink.id);
  handles[1] = register_dissector("lowlink.bits", dissect_line<LineKind::bits>, proto::bits.id);
  handles[2] = register_dissector("lowlink.cobs", dissect_line<LineKind::cobs>, proto::cobs.id);
  handles[3] = register_dissector("lowlink.cobsr", dissect_line<LineKind::cobsr>, proto::cobsr.id);
}

void hand_off_lines() {
  for (dissector_handle_t handle : handles) {
    for (const char* table :
         {"tcp.port", "udp.port", "usb.device", "usb.product", "rtacser.data"}) {
      dissector_add_for_decode_as(table, handle);
    }
  }
}

}  // namespace lowlink::plugin
