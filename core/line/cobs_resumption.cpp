#include "core/line/cobs_resumption.h"

#include <fmt/core.h>

#include "core/base/limits.h"

namespace lowlink::line {

CobsResumption::Decoded CobsResumption::decode(ByteView chunk) const {
  Decoded decoded{.resumes = starts_with(chunk, {cobs::resume_code})};
  if (decoded.resumes && waiting_) decoded.octets = waiting_->octets;
  decoded.earlier = decoded.octets.size();

  const size_t start = decoded.resumes ? 1 : 0;
  decoded.outcome = cobs::decode_ppp(chunk.subspan(start), decoded.octets);
  decoded.outcome.code_offset += start;
  if (decoded.outcome.first_zxe) *decoded.outcome.first_zxe += start;
  decoded.too_long = decoded.octets.size() > max_frame + size_of(FcsWidth::fcs32);
  if (decoded.too_long) decoded.octets = {};
  return decoded;
}

void CobsResumption::suspend(Frame& frame, const Decoded& decoded, RecordNumber record,
                             bool doubtful) {
  if (waiting_ && !decoded.resumes) {
    if (!waiting_->doubtful) {
      frame.findings.push_back({FindingId::cobs_never_resumed,
                                fmt::format("its {} octets are lost", waiting_->octets.size()),
                                {},
                                waiting_->parts.front().record});
    }
    waiting_.reset();
  }
  if (!waiting_) waiting_ = Waiting{.completed_in = make_later_record()};
  waiting_->octets = decoded.octets;
  waiting_->parts.push_back({record, decoded.octets.size() - decoded.earlier});
  waiting_->doubtful = doubtful;

  frame.completed_in = waiting_->completed_in;
  frame.octets = to_bytes(ByteView(decoded.octets).subspan(decoded.earlier));
}

void CobsResumption::finish(Frame& frame, const Decoded& decoded, RecordNumber record) {
  if (!decoded.resumes || !waiting_) return;
  *waiting_->completed_in = record;
  frame.parts = std::move(waiting_->parts);
  frame.parts.push_back(
      {record, std::max(decoded.octets.size(), decoded.earlier) - decoded.earlier});
  waiting_.reset();
}

}  // namespace lowlink::line
