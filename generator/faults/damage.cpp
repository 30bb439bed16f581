#include "generator/faults/damage.h"

#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"

namespace lowlink::faults {
namespace {

using LineType = scenario::Framing::Type;

bool octets_pass(ByteView chunk, const LineDraft& draft, uint32_t accm) {
  Bytes frame;
  hdlc::unstuff_octets(chunk, accm, frame);
  return fcs_is_good(frame, draft.frame.fcs);
}

bool payload_passes(ByteView chunk, const LineDraft& draft, const scenario::Setting& setting) {
  Bytes frame;
  const bool reduced = draft.frame.framing == LineType::cobsr;
  cobs::decode_classic(chunk, reduced ? cobs::Variant::reduced : cobs::Variant::classic, frame);
  const TrailingCrc crc = setting.crc();
  if (crc.model == nullptr) return std::ranges::equal(frame, draft.checked);
  Bytes again(frame.begin(), frame.end() - std::min(frame.size(), crc.model->width));
  append_crc(again, crc);
  return again == frame;
}

bool is_uncertain(ByteView chunk, const LineDraft& draft, const scenario::Setting& setting) {
  if (setting.stack.framing.zero_delimited()) return payload_passes(chunk, draft, setting);
  if (octets_pass(chunk, draft, 0) || octets_pass(chunk, draft, setting.accm())) return true;
  if (draft.frame.framing == LineType::octet) return false;
  if (chunk[0] == hdlc::all_stations || chunk[0] == cobs::resume_code) return true;
  Bytes frame;
  cobs::decode_ppp(chunk, frame);
  return fcs_is_good(frame, draft.frame.fcs);
}

bool any_uncertain(ByteView body, const LineDraft& draft, const scenario::Setting& setting) {
  const uint8_t delimiter = setting.stack.framing.zero_delimited() ? 0 : hdlc::flag;
  while (!body.empty()) {
    const size_t length = std::ranges::find(body, delimiter) - body.begin();
    if (length > 0 && is_uncertain(body.first(length), draft, setting)) return true;
    body = body.subspan(std::min(length + 1, body.size()));
  }
  return false;
}

bool is_one_long_frame(ByteView body, uint32_t accm) {
  constexpr size_t long_enough = 8;
  if (std::ranges::count(body, hdlc::flag) > 0) return false;
  Bytes frame;
  return !hdlc::unstuff_octets(body, accm, frame).aborted && frame.size() >= long_enough;
}

}  // namespace

bool damage(LineDraft& draft, const Injection& by, Bytes body) {
  const LineType framing = draft.frame.framing;
  if (body == draft.body) return false;
  if (framing != LineType::bits && any_uncertain(body, draft, by.setting)) return false;

  draft.verdict.discards = true;
  if (framing == LineType::octet && is_one_long_frame(body, by.setting.accm())) {
    draft.verdict.raise(FindingId::hdlc_bad_fcs);
  } else {
    draft.verdict.any_finding = true;
  }
  draft.verdict.any_delivery = draft.checked.size() == draft.frame.content.size();
  draft.leaves_frame = framing == LineType::ppp_cobs;
  draft.body = std::move(body);
  return true;
}

}  // namespace lowlink::faults
