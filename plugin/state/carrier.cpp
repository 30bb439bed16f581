#include "plugin/state/carrier.h"

#include <fmt/core.h>

#include "core/base/byte_reader.h"

namespace lowlink::plugin {
namespace {

std::string_view name_of_layer(wmem_list_frame_t* layer) {
  return layer == nullptr
             ? ""
             : proto_get_protocol_filter_name(GPOINTER_TO_INT(wmem_list_frame_data(layer)));
}

// The nearest layer below that is none of `skipped`.
std::string_view layer_below(packet_info* pinfo, std::initializer_list<std::string_view> skipped) {
  wmem_list_frame_t* layer = wmem_list_tail(pinfo->layers);
  while (layer != nullptr && (name_of_layer(layer).starts_with("lowlink") ||
                              std::ranges::count(skipped, name_of_layer(layer)) > 0)) {
    layer = wmem_list_frame_prev(layer);
  }
  return name_of_layer(layer);
}

// The lower layers' octets before `tvb`. Reading their ids there spares every capture the protocol
// tree that asking for their fields would force on its first pass.
ByteView octets_before(tvbuff_t* tvb) {
  tvbuff_t* source = tvb_get_ds_tvb(tvb);
  const int length = tvb_raw_offset(tvb);
  if (source == nullptr || length <= 0 || !tvb_bytes_exist(source, 0, length)) return {};
  return {tvb_get_ptr(source, 0, length), static_cast<size_t>(length)};
}

// The nearest header that starts with `mark` and is at least `shortest` octets long.
ByteView header_before(tvbuff_t* tvb, std::initializer_list<uint8_t> mark, size_t shortest) {
  constexpr size_t farthest = 320;
  const ByteView before = octets_before(tvb);
  for (size_t length = shortest; length <= std::min(farthest, before.size()); ++length) {
    if (starts_with(before.last(length), mark)) return before.last(length);
  }
  return {};
}

uint32_t pppoe_session(tvbuff_t* tvb) {
  // Version and type 11, code 00, the session, the length, and at least one octet of protocol.
  return ByteReader(header_before(tvb, {0x11, 0x00}, 7)).u32() & 0xFFFF;
}

uint32_t pptp_call(tvbuff_t* tvb) {
  // Enhanced GRE: flags, then 880B, the length and the call.
  constexpr uint8_t key_present = 0x20;
  const ByteView before = octets_before(tvb);
  for (size_t length = 9; length <= std::min<size_t>(20, before.size()); ++length) {
    ByteReader gre(before.last(length));
    const bool enhanced = (gre.u8() & 0xEF) == key_present && (gre.u8() & 0x7F) == 1;
    if (enhanced && gre.u16() == 0x880B) return gre.u32() & 0xFFFF;
  }
  return 0;
}

// The tunnel in the high half and the session in the low one; in version 3, the session.
uint32_t l2tp_session(tvbuff_t* tvb, packet_info* pinfo) {
  constexpr uint16_t length_present = 0x4000;
  constexpr size_t udp_header_size = 8;
  const auto octet = [](uint32_t port, int shift) { return static_cast<uint8_t>(port >> shift); };
  ByteReader reader(header_before(tvb,
                                  {octet(pinfo->srcport, 8), octet(pinfo->srcport, 0),
                                   octet(pinfo->destport, 8), octet(pinfo->destport, 0)},
                                  udp_header_size + 7));
  reader.take(udp_header_size);
  const uint16_t flags = reader.u16();
  if ((flags & length_present) != 0 || (flags & 0x0F) == 3) reader.u16();
  return reader.u32();
}

// `to_server` orders the endpoints where the carrier knows a client from a server.
void name_endpoints(Carrier& carrier, packet_info* pinfo, std::string_view protocol,
                    const address& source, const address& destination, bool with_ports,
                    std::optional<bool> to_server = {}) {
  const auto name = [&](const address& host, uint32_t port) -> std::string {
    const char* text = address_to_str(pinfo->pool, &host);
    return with_ports ? fmt::format("{}:{}", text, port) : text;
  };
  const std::string from = name(source, pinfo->srcport);
  const std::string to = name(destination, pinfo->destport);
  const bool sent = to_server.value_or(from < to);
  carrier.key.place = fmt::format("{} {} to {}", protocol, sent ? from : to, sent ? to : from);
  carrier.direction = sent ? Direction::sent : Direction::received;
}

std::optional<Direction> rtac_direction(tvbuff_t* tvb) {
  constexpr size_t header_size = 12, event_offset = 8;
  constexpr uint8_t transmit = 1, receive = 2;
  const ByteView before = octets_before(tvb);
  const uint8_t event = before.size() >= header_size ? before.last(header_size)[event_offset] : 0;
  if (event == transmit) return Direction::sent;
  return event == receive ? std::optional(Direction::received) : std::nullopt;
}

int encapsulation(packet_info* pinfo) {
  return pinfo->rec->rec_header.packet_header.pkt_encap;
}

}  // namespace

bool lies_on(packet_info* pinfo, const char* protocol) {
  return layer_below(pinfo, {}) == protocol;
}

Carrier interface_carrier(packet_info* pinfo) {
  Carrier carrier;
  if ((pinfo->rec->presence_flags & WTAP_HAS_INTERFACE_ID) != 0) {
    carrier.key.section = pinfo->rec->section_number;
    carrier.key.interface = pinfo->rec->rec_header.packet_header.interface_id;
  }
  if (pinfo->p2p_dir == P2P_DIR_SENT) carrier.direction = Direction::sent;
  if (pinfo->p2p_dir == P2P_DIR_RECV) carrier.direction = Direction::received;
  return carrier;
}

Carrier line_carrier(tvbuff_t* tvb, packet_info* pinfo, const UsbTransfer* usb) {
  Carrier carrier = interface_carrier(pinfo);
  const std::string_view below = layer_below(pinfo, {});
  if (usb != nullptr) {
    // A device's two bulk endpoints need not share a number, so they are one line for the device.
    carrier.key.place = fmt::format("USB device {}.{}", usb->bus_id, usb->device_address);
    carrier.direction = usb->direction == P2P_DIR_RECV ? Direction::received : Direction::sent;
  } else if (below == "tcp" || below == "udp") {
    const bool has_server = pinfo->srcport != pinfo->destport;
    name_endpoints(carrier, pinfo, below == "tcp" ? "TCP" : "UDP", pinfo->src, pinfo->dst, true,
                   has_server ? std::optional(pinfo->match_uint == pinfo->destport) : std::nullopt);
  } else if (below == "rtacser") {
    carrier.direction = rtac_direction(tvb);
  }
  return carrier;
}

Carrier ppp_carrier(tvbuff_t* tvb, packet_info* pinfo) {
  const std::string_view below = layer_below(pinfo, {"ppp", "mp", "ppp_hdlc"});
  if (below == "fr" || below == "llc" || below == "atm") return circuit_carrier(pinfo);

  Carrier carrier = interface_carrier(pinfo);
  if (below == "pppoes") {
    carrier.key.place = "PPPoE";
    if (pinfo->dl_dst.type != AT_NONE) {
      name_endpoints(carrier, pinfo, "PPPoE", pinfo->dl_src, pinfo->dl_dst, false);
    }
    carrier.key.place += fmt::format(", session {}", pppoe_session(tvb));
    if (pinfo->vlan_id != 0) carrier.key.place += fmt::format(", VLAN {}", pinfo->vlan_id);
  } else if (below == "l2tp") {
    name_endpoints(carrier, pinfo, "L2TP", pinfo->net_src, pinfo->net_dst, pinfo->ptype == PT_UDP);
    carrier.half_session = l2tp_session(tvb, pinfo);
  } else if (below == "gre") {
    name_endpoints(carrier, pinfo, "PPTP", pinfo->net_src, pinfo->net_dst, false);
    carrier.half_session = pptp_call(tvb);
  } else if (below == "sstp" || below == "gtp") {
    name_endpoints(carrier, pinfo, below, pinfo->net_src, pinfo->net_dst, true);
  } else if (encapsulation(pinfo) == WTAP_ENCAP_ASCEND) {
    const auto& ascend = pinfo->pseudo_header->ascend;
    carrier.key.place = fmt::format("Ascend session {}", ascend.sess);
    if (ascend.type == ASCEND_PFX_WDS_X) carrier.direction = Direction::sent;
    if (ascend.type == ASCEND_PFX_WDS_R) carrier.direction = Direction::received;
  }
  return carrier;
}

Carrier circuit_carrier(packet_info* pinfo) {
  Carrier carrier = interface_carrier(pinfo);
  if (encapsulation(pinfo) == WTAP_ENCAP_ATM_PDUS) {
    const auto& atm = pinfo->pseudo_header->atm;
    carrier.key.place = fmt::format("VC {}/{}", atm.vpi, atm.vci);
    carrier.direction = atm.channel == 0 ? Direction::sent : Direction::received;
  } else if (layer_below(pinfo, {"ppp", "mp"}) == "fr") {
    carrier.key.place = fmt::format(
        "DLCI {}", conversation_get_id_from_elements(pinfo, CONVERSATION_DLCI, USE_LAST_ENDPOINT));
  }
  return carrier;
}

}  // namespace lowlink::plugin
