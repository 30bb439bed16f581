#include "core/line/framed_line.h"

#include "core/line/frame_check.h"

namespace lowlink::line {
namespace {

constexpr unsigned frames_to_try = 4;
constexpr unsigned good_to_be_sure = 2;

}  // namespace

// The first frames tell whether the capture keeps the FCS.
std::optional<CheckValue> FramedLine::find_fcs(ByteView frame, const Rules& rules) {
  const bool sure = good_ >= good_to_be_sure;
  if (!sure && bad_ >= frames_to_try) return std::nullopt;
  for (const FcsWidth width :
       {width_, width_ == FcsWidth::fcs16 ? FcsWidth::fcs32 : FcsWidth::fcs16}) {
    if (frame.size() <= size_of(width) || !fcs_is_good(frame, width)) continue;
    good_ = std::min(good_ + 1, good_to_be_sure);
    width_ = width;
    return read_fcs(frame, width);
  }
  if (!sure) ++bad_;
  const bool null_fcs = (rules.fcs_alternatives.value_or(0) & ppp::fcs_none_bit) != 0;
  if (!sure || null_fcs || frame.size() <= size_of(width_)) return std::nullopt;
  return read_fcs(frame, width_);
}

std::optional<FramedRecord> FramedLine::receive(PppLink& link, ByteView frame,
                                                const Arrival& arrival) {
  FramedRecord record;
  if (arrival.missing == 0) record.fcs = find_fcs(frame, link.options().rules(arrival.direction));
  if (record.fcs && record.fcs->bad()) {
    record.content_length = record.fcs->where.offset;
    record.findings.push_back(mismatch(FindingId::hdlc_bad_fcs, *record.fcs));
    link.note_lost_frame(arrival, {.on_line = true});
    return record;
  }
  // A frame that was cut short had the FCS that the link's whole frames have.
  const size_t length = frame.size() + arrival.missing;
  const size_t trailer = record.fcs                         ? record.fcs->where.length
                         : arrival.missing > 0 && good_ > 0 ? std::min(size_of(width_), length)
                                                            : 0;
  record.content_length = length - trailer;
  const ByteView content = frame.first(std::min(frame.size(), record.content_length));
  record.compact = link.receive_if_compact(
      content,
      {arrival.record, arrival.time, arrival.direction, record.content_length - content.size()});
  if (trailer > 0 || record.compact) return record;
  return std::nullopt;
}

}  // namespace lowlink::line
