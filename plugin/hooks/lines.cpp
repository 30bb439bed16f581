// The dissectors of raw lines: by name in link type 252 and the user table, and in Decode As.

#include <fmt/core.h>

#include <utility>

#include "plugin/hooks/hooks.h"
#include "plugin/hooks/tcp.h"
#include "plugin/preferences.h"
#include "plugin/show/layers.h"
#include "plugin/state/visit.h"
#include "plugin/statistics.h"

namespace lowlink::plugin {
namespace {

enum class LineKind : uint8_t { octets, bits, cobs, cobsr };

dissector_handle_t handles[4];

// For the Frame Relay circuits of a line, which meet the record's frames after this. What a record
// lacks comes after those frames, so it is counted with the next.
void count_losses(Link& link, Direction side, const line::Record& record, const Arrival& arrival) {
  if (std::exchange(link.was_cut[side], arrival.missing > 0)) ++link.unread_frames[side];
  for (const line::Frame& frame : record.frames) {
    if (frame.deliverable()) continue;
    ++(Loss::from(frame.findings).on_line ? link.damaged_frames : link.unread_frames)[side];
  }
}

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
    count_losses(link, side, record, arrival);
    return record;
  }
  if (!link.cobs[side]) {
    link.cobs[side] = std::make_unique<line::CobsLine>(
        kind == LineKind::cobs ? cobs::Variant::classic : cobs::Variant::reduced,
        preferences.cobs_crc);
  }
  return link.cobs[side]->receive(octets, arrival);
}

// Gives the line the octets that `result` has gathered, or else those that it marks in `carried`.
Decoded read_line(LineKind kind, Session& session, Link& link, LineRecord result, ByteView carried,
                  const Arrival& arrival) {
  if (result.held == nullptr) {
    const ByteView octets = result.gathered
                                ? ByteView(*result.gathered)
                                : carried.subspan(result.where.offset, result.where.length);
    result.length = octets.size() + arrival.missing;
    result.record = receive(kind, session, link, octets, arrival);
  } else {
    result.gathered.emplace();
  }
  return {link.name.c_str(), &link, arrival.direction, std::move(result)};
}

void take_off_ftdi_status(Link& link, const UsbTransfer& usb, ByteView transfer,
                          LineRecord& result) {
  std::optional<bool> is_ftdi = display_preferences().ftdi;
  if (!is_ftdi && vendor_of(usb) != DEV_VENDOR_UNKNOWN)
    is_ftdi = vendor_of(usb) == carrier::ftdi_vendor;
  if (is_ftdi) {
    if (*is_ftdi) result.gathered = carrier::without_ftdi_status(transfer);
  } else if (!link.ftdi.ruled_out()) {
    result.gathered = link.ftdi.receive(transfer);
    if (!result.gathered) {
      result.held = "Held until it is clear whether the adapter is FTDI";
    } else if (std::ranges::equal(*result.gathered, transfer)) {
      result.gathered.reset();
    }
  }
}

template <LineKind kind>
std::optional<Decoded> decode_line(Session& session, ByteView octets, Arrival& arrival,
                                   tvbuff_t* tvb, packet_info* pinfo, const void* data) {
  const auto* usb = static_cast<const UsbTransfer*>(data);
  const Carrier carrier = line_carrier(tvb, pinfo, usb);
  Link& link = session.link(carrier.key);
  arrival.direction = carrier.direction;

  LineRecord result{.where = {0, octets.size()}};
  if (usb != nullptr && carrier.direction == Direction::received)
    take_off_ftdi_status(link, *usb, octets, result);
  return read_line(kind, session, link, std::move(result), octets, arrival);
}

// Each connection between the same two ports is a line of its own.
Link& link_of_connection(Session& session, LinkKey endpoints, unsigned connection) {
  if (connection > 0) endpoints.place += fmt::format(", connection {}", connection + 1);
  return session.link(endpoints);
}

// The rest of a COBS frame often decodes, and only a CRC could tell it from a whole one.
void doubt_after_gap(line::Frame& frame) {
  const bool zero_delimited = frame.framing == Framing::cobs || frame.framing == Framing::cobsr;
  if (!zero_delimited || !frame.deliverable() || frame.check) return;
  frame.kind = line::Frame::Kind::stray;
  frame.findings = {{FindingId::line_partial_frame, "its start may be among the missing octets"}};
}

Decoded read_run(LineKind kind, Session& session, Link& link, carrier::TcpRun run, ByteView segment,
                 Arrival arrival) {
  const bool in_segment = run.direction == arrival.direction && run.pieces.size() == 1 &&
                          run.pieces[0].record == arrival.record &&
                          run.octets.size() <= segment.size() &&
                          std::ranges::equal(run.octets, segment.last(run.octets.size()));
  bool& after_gap = link.after_gap[run.direction];
  if (run.gap) after_gap = !starts_with(run.octets, {0});
  LineRecord result;
  if (in_segment) {
    result.where = {segment.size() - run.octets.size(), run.octets.size()};
  } else {
    result.gathered = std::move(run.octets);
    result.segments = std::move(run.pieces);
  }
  arrival.direction = run.direction;
  if (run.gap) {
    // To the receivers, that is a record which the capture has left out.
    arrival.missing = 1;
    receive(kind, session, link, {}, arrival);
  }
  arrival.missing = run.missing;
  Decoded decoded = read_line(kind, session, link, std::move(result), segment, arrival);
  line::Record& record = std::get<LineRecord>(decoded.result).record;
  if (run.gap) record.findings.push_back(std::move(*run.gap));
  if (!record.frames.empty() && std::exchange(after_gap, false)) doubt_after_gap(record.frames[0]);
  return decoded;
}

// `octets` start with the TCP header.
template <LineKind kind>
std::optional<Decoded> decode_segment(Session& session, ByteView octets, Arrival& arrival,
                                      tvbuff_t* tvb, packet_info* pinfo, const void* /*data*/) {
  const auto segment = carrier::read_tcp_segment(octets);
  if (!segment) return std::nullopt;
  const Carrier carrier = line_carrier(tvb, pinfo, nullptr);
  arrival.direction = carrier.direction;
  auto& tcp = session.link(carrier.key).tcp;
  if (!tcp) tcp = std::make_unique<carrier::TcpConnection>();
  carrier::TcpConnection::Outcome outcome = tcp->receive(*segment, arrival);

  std::vector<Decoded> all;
  for (carrier::TcpRun& run : outcome.runs) {
    Link& link = link_of_connection(session, carrier.key, run.connection);
    all.push_back(read_run(kind, session, link, std::move(run), octets, arrival));
  }
  if (outcome.held) {
    all.push_back(read_line(kind, session, link_of_connection(session, carrier.key, tcp->number()),
                            {.held = "Held until the octets before it come"}, octets, arrival));
  }
  if (all.empty()) return std::nullopt;
  Decoded first = std::move(all.front());
  all.erase(all.begin());
  first.more = std::move(all);
  arrival.direction = first.direction;
  return first;
}

void show_line(LineKind kind, const Canvas& canvas, const Decoded& decoded) {
  count_in_statistics(canvas.pinfo, decoded);
  if (kind == LineKind::bits || kind == LineKind::cobsr) {
    proto_item_set_hidden(
        canvas.open(kind == LineKind::bits ? proto::bits : proto::cobsr, {}).tree);
  }
  show_line_record(canvas, decoded);
}

template <LineKind kind>
int dissect_line(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const auto* usb = lies_on(pinfo, "usb") ? static_cast<const UsbTransfer*>(data) : nullptr;
  if (!proto::lowlink.enabled() || (usb != nullptr && usb->transfer_type != URB_BULK)) return 0;
  Visit& visit = visit_of(pinfo);
  if (visit.segment == Visit::Segment::in_stock_tcp) return accepted(tvb);
  const bool is_segment = std::exchange(visit.segment, {}) == Visit::Segment::for_line;
  const Decoded* decoded =
      decode_once(is_segment ? decode_segment<kind> : decode_line<kind>, tvb, pinfo, tree, usb);
  if (decoded == nullptr) return 0;
  show_line(kind, {tvb, pinfo, tree}, *decoded);
  for (const Decoded& more : decoded->more) show_line(kind, {tvb, pinfo, tree}, more);
  return accepted(tvb);
}

}  // namespace

void register_lines() {
  handles[0] = register_dissector("lowlink", dissect_line<LineKind::octets>, proto::lowlink.id);
  handles[1] = register_dissector("lowlink.bits", dissect_line<LineKind::bits>, proto::bits.id);
  handles[2] = register_dissector("lowlink.cobs", dissect_line<LineKind::cobs>, proto::cobs.id);
  handles[3] = register_dissector("lowlink.cobsr", dissect_line<LineKind::cobsr>, proto::cobsr.id);
}

bool is_line_dissector(dissector_handle_t handle) {
  return std::ranges::count(handles, handle) > 0;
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
