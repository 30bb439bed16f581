#include "generator/link/framer.h"

#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"
#include "generator/link/packer.h"

namespace lowlink::link {
namespace {

using faults::FrameDraft;
using faults::Injection;
using scenario::Framing;
using Protocol = scenario::Link::Protocol;

constexpr size_t abort_ones = 7;
constexpr size_t mark_idle_ones = 15;

// What `after` has in place of something of `before`; or the octet beside the place of a loss.
Range difference(ByteView before, ByteView after) {
  const size_t start = std::ranges::mismatch(after, before).in1 - after.begin();
  size_t same = 0;
  while (start + same < std::min(before.size(), after.size()) &&
         before[before.size() - 1 - same] == after[after.size() - 1 - same]) {
    ++same;
  }
  if (after.size() > start + same) return {start, after.size() - start - same};
  if (after.empty() || before.size() == after.size()) return {};
  return {std::min(start, after.size() - 1), 1};
}

}  // namespace

Framer::Framer(const scenario::Setting& setting)
    : setting_(setting),
      framing_(setting.stack.framing),
      usual_{.framing = framing_.type, .fcs = setting.fcs(), .zxe = framing_.zxe},
      coder_({framing_.msb_first, framing_.nrzi}) {
  usual_.accm = setting.accm();
  for (const uint8_t octet : framing_.also_escape) usual_.accm.set(octet);
}

FrameDraft Framer::draft(bool with_defaults) const {
  FrameDraft draft = usual_;
  if (!with_defaults) return draft;
  draft.fcs = FcsWidth::fcs16;
  if (draft.framing == Framing::Type::ppp_cobs) {
    draft.framing = Framing::Type::octet;
    draft.accm.reset();
  }
  draft.accm |= hdlc::default_accm;
  return draft;
}

ByteView Framer::add_header(FrameDraft& draft, ByteView packet, bool with_address) const {
  const scenario::Link& link = setting_.scenario.link;
  Bytes& header = draft.content;
  if (link.protocol == Protocol::ppp && with_address) {
    header = {hdlc::all_stations, hdlc::unnumbered_information};
  } else if (link.protocol == Protocol::frame_relay) {
    header = {static_cast<uint8_t>(link.dlci >> 4 << 2), static_cast<uint8_t>(link.dlci << 4 | 1),
              hdlc::unnumbered_information};
  } else if (link.protocol == Protocol::atm && packet[0] == dcp::nlpid) {
    header = {0xFE, 0xFE, hdlc::unnumbered_information};
  } else if (link.protocol == Protocol::atm) {
    // RFC 1483 routes IP behind SNAP, not behind its NLPID.
    header = {0xAA, 0xAA, hdlc::unnumbered_information, 0, 0, 0};
    append_big_endian(header, packet[0] == nlpid_ipv6 ? 0x86DD : 0x0800, 2);
    packet = packet.subspan(1);
  }
  draft.header_size = header.size();
  return packet;
}

bool Framer::opens_with_flag(bool follows_frame) const {
  if (framing_.zero_delimited()) return !has_sent_;
  if (framing_.type == Framing::Type::bits)
    return !has_sent_ || framing_.idle == Framing::Idle::mark;
  return !follows_frame || !framing_.share_flags;
}

void Framer::encode(const FrameDraft& draft, ByteView checked, Bytes& out) const {
  if (draft.framing == Framing::Type::octet) {
    hdlc::stuff_octets(checked, draft.accm, out);
  } else if (draft.framing == Framing::Type::ppp_cobs) {
    cobs::encode_ppp(checked, draft.zxe, out);
  } else if (draft.framing == Framing::Type::bits) {
    hdlc::BitStuffer stuffer;
    stuffer.data(checked);
    stuffer.take(out);
  } else {
    const bool reduced = draft.framing == Framing::Type::cobsr;
    cobs::encode_classic(checked, reduced ? cobs::Variant::reduced : cobs::Variant::classic, out,
                         framing_.close_full_block);
  }
}

size_t Framer::length_of(ByteView content, bool follows_frame) {
  scratch_.clear();
  encode(usual_, content, scratch_);
  return scratch_.size() + (opens_with_flag(follows_frame) ? 1 : 0);
}

Framer::Framed Framer::frame(Parcel& parcel, const std::optional<Injection>& injection,
                             bool follows_frame, std::optional<size_t> budget) {
  FrameDraft& draft = parcel.draft;
  Framed framed;
  Frame& frame = framed.frame;
  Bytes conformant;
  if (injection) {
    conformant = draft.content;
    framed.fault_acted = injection->act_on(draft);
  }

  frame.content.reserve(draft.content.size() + size_of(FcsWidth::fcs32));
  append(frame.content, draft.content);
  append_fcs(frame.content, draft.fcs, draft.check_flips);
  if (setting_.crc().model != nullptr) append_crc(frame.content, setting_.crc(), draft.check_flips);
  frame.header_size = std::min(draft.header_size, draft.content.size());
  frame.check_size = frame.content.size() - draft.content.size();
  frame.framing = draft.framing;
  frame.lost = draft.lost;
  if (framed.fault_acted) {
    const bool of_check = draft.check_flips != 0 || draft.fcs != usual_.fcs;
    frame.content_fault = of_check ? Range{draft.content.size(), frame.check_size}
                                   : difference(conformant, draft.content);
    framed.in_one_record = true;
  }

  if (framing_.type == Framing::Type::bits) {
    frame_bits(parcel, injection, framed);
  } else {
    if (opens_with_flag(follows_frame))
      frame.line.push_back(framing_.zero_delimited() ? 0 : hdlc::flag);
    frame_octets(parcel, injection, budget, framed);
  }
  has_sent_ |= !draft.lost;
  return framed;
}

void Framer::frame_octets(Parcel& parcel, const std::optional<Injection>& injection,
                          std::optional<size_t> budget, Framed& framed) {
  FrameDraft& draft = parcel.draft;
  Bytes& line = framed.frame.line;
  const size_t start = line.size();
  ByteView rest = ByteView(framed.frame.content).subspan(parcel.checked_sent.value_or(0));
  if (parcel.checked_sent) line.push_back(cobs::resume_code);
  if (draft.aborts) rest = rest.first(rest.size() / 2);

  const auto held = budget ? cobs::encode_ppp_until(rest, draft.zxe,
                                                    *budget - std::min(*budget, line.size()), line)
                           : std::nullopt;
  if (held) {
    parcel.checked_sent = parcel.checked_sent.value_or(0) + *held;
    framed.preempted = receiver_may_hold_frame_ = true;
    if (hold_is_uncertain_) draft.verdict.allow(FindingId::cobs_never_resumed);
  } else {
    encode(draft, rest, line);
    if (parcel.checked_sent) receiver_may_hold_frame_ = hold_is_uncertain_ = false;
  }
  if (draft.aborts) {
    framed.frame.line_fault = {line.size(), 1};
    line.push_back(hdlc::control_escape);
  }
  if (injection) damage(parcel, *injection, {start, line.size() - start}, framed);
  framed.closing = line.size();
  line.push_back(framing_.zero_delimited() ? 0 : hdlc::flag);
}

// Each frame ends with the idle that follows it, so that its closing flag is in its own octets.
void Framer::frame_bits(Parcel& parcel, const std::optional<Injection>& injection, Framed& framed) {
  const FrameDraft& draft = parcel.draft;
  const ByteView checked = framed.frame.content;
  Bytes& line = framed.frame.line;
  hdlc::BitStuffer bits = bits_;
  if (opens_with_flag(false)) bits.flag();
  if (draft.ones_before > 0) {
    bits.ones(draft.ones_before);
    bits.flag();
  }
  bits.take(line);
  const size_t start = line.size() + 1;
  bits.data(draft.aborts ? checked.first(checked.size() / 2) : checked);
  bits.raw_bits(0, draft.spare_bits);
  if (draft.aborts) {
    bits.raw_bits(0, 1);
    bits.ones(abort_ones);
  }
  bits.take(line);
  if (injection && line.size() > start)
    damage(parcel, *injection, {start, line.size() - start}, framed);

  bits.flag();
  bits.take(line);
  framed.closing = line.size() - (bits.pending_bits() == 0 ? 1 : 0);
  switch (framing_.idle) {
    case Framing::Idle::flags: bits.flag(); break;
    case Framing::Idle::shared_zero: bits.shared_zero_flag(); break;
    case Framing::Idle::mark: bits.ones(mark_idle_ones); break;
  }
  bits.take(line);
  if (draft.lost) return;
  bits_ = bits;
  coder_.encode(line);
}

// `body` is the end of the line so far.
void Framer::damage(Parcel& parcel, const Injection& injection, Range body, Framed& framed) {
  Bytes& line = framed.frame.line;
  const ByteView conformant = ByteView(line).subspan(body.offset);
  faults::LineDraft draft{parcel.draft, framed.frame.content, to_bytes(conformant),
                          receiver_may_hold_frame_};
  if (!injection.act_on(draft)) return;
  framed.fault_acted = framed.in_one_record = true;
  framed.frame.line_fault = difference(conformant, draft.body);
  framed.frame.line_fault.offset += body.offset;
  line.resize(body.offset);
  append(line, draft.body);
  parcel.draft.verdict = draft.verdict;
  if (draft.leaves_frame) receiver_may_hold_frame_ = hold_is_uncertain_ = true;
}

}  // namespace lowlink::link
