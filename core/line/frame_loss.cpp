#include "core/line/frame_loss.h"

#include "core/ppp/protocol.h"

namespace lowlink::line {
namespace {

// Damage mostly leaves enough of a frame to tell what kind of packet it held.
Loss loss_of_unread(const Frame& frame) {
  Loss loss = Loss::from(frame.findings);
  const ByteView packet = ppp::without_address(frame.payload());
  const auto field = ppp::read_protocol(packet);
  if (field && field->number == ppp::protocol::vj_uncompressed) {
    const size_t offset = field->size + vj::slot_field.offset;
    if (offset < packet.size()) loss.vj.slot = packet[offset];
  } else if (field && field->number == ppp::protocol::vj_compressed) {
    loss.vj.changes_window = field->size < packet.size() && vj::changes_window(packet[field->size]);
  } else if (frame.check) {
    loss.may_be_compressed = !payload::weigh_ppp_packet(packet, true).exact_length;
  }
  return loss;
}

}  // namespace

void report_loss(const Frame& frame, const Arrival& arrival, PppLink& link) {
  if (frame.kind == Frame::Kind::preempted) {
    if (has(frame.findings, FindingId::cobs_never_resumed)) {
      link.note_lost_frame(arrival, {.on_line = true});
    }
  } else if (frame.content) {
    if (any_discards(frame.content->findings)) {
      link.note_loss(arrival, Loss::from(frame.content->findings));
    }
  } else if (!frame.deliverable() && !has(frame.findings, FindingId::hdlc_short_frame)) {
    // RFC 1662 section 4.3: a frame that is too short counts as no error.
    link.note_lost_frame(arrival, loss_of_unread(frame));
  }
}

}  // namespace lowlink::line
