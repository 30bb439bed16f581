#include "core/line/cobs_line.h"

#include <fmt/core.h>

#include <bit>

#include "core/base/byte_reader.h"
#include "core/base/limits.h"

namespace lowlink::line {
namespace {

constexpr size_t longest_crc = 4;
constexpr size_t longest_encoding = max_content + longest_crc + max_content / 254 + 2;

constexpr unsigned exact_end_bits = 7;
constexpr unsigned decisive_bits = 21;
constexpr size_t shortest_telling = 4;  // PPP's own 00 01 00 is a COBS frame too
constexpr size_t max_held = 256;

}  // namespace

CobsLine::CobsLine(cobs::Variant variant, TrailingCrc crc, Source source)
    : variant_(variant), crc_(crc), source_(source), splitter_(0, longest_encoding) {}

Record CobsLine::receive(ByteView octets, const Arrival& arrival) {
  Record record;
  size_t position = 0;
  while (const auto chunk = splitter_.next(octets, position, arrival.record)) {
    record.frames.push_back(read(*chunk));
  }
  splitter_.end_record(arrival, record);
  return record;
}

Frame CobsLine::read(const Chunk& chunk) const {
  const bool reduced = variant_ == cobs::Variant::reduced;
  Frame frame = chunk.make_frame(Frame::Kind::frame, reduced ? Framing::cobsr : Framing::cobs);
  frame.source = source_;
  const auto overrun =
      chunk.overflowed ? std::nullopt : cobs::decode_classic(chunk.octets, variant_, frame.octets);
  if (chunk.overflowed ||
      frame.octets.size() > max_content + (crc_.model ? crc_.model->width : 0)) {
    frame.octets = {};
    frame.findings.push_back({FindingId::cobs_too_long});
    return frame;
  }
  if (overrun) {
    frame.findings.push_back(
        {FindingId::cobs_truncated_block,
         fmt::format("expected {} octets after the code at line octet {}, saw {}",
                     chunk.octets[*overrun] - 1, *overrun, chunk.octets.size() - *overrun - 1)});
  } else if (crc_.model != nullptr) {
    check_crc(frame);
  }
  if (!frame.findings.empty() && !chunk.opened) {
    frame = chunk.make_frame(Frame::Kind::stray, frame.framing);
    frame.findings.push_back({FindingId::line_partial_frame, "or this frame is damaged"});
  }
  return frame;
}

void CobsLine::check_crc(Frame& frame) const {
  const size_t width = crc_.model->width;
  if (frame.octets.size() < width) {
    frame.findings.push_back(
        {FindingId::cobs_bad_crc,
         fmt::format("expected at least {} octets, saw {}", width, frame.octets.size())});
    return;
  }
  ByteReader field(ByteView(frame.octets).last(width));
  CheckValue& check = frame.check.emplace(
      CheckValue{{frame.octets.size() - width, width},
                 crc_.big_endian ? field.big_endian(width) : field.little_endian(width)});
  check.computed = crc_of(*crc_.model, frame.payload());
  if (check.bad()) frame.findings.push_back(mismatch(FindingId::cobs_bad_crc, check));
}

std::optional<Record> CobsDetector::receive(ByteView octets, const Arrival& arrival) {
  Record record = line_.receive(octets, arrival);
  if (sure_) return record;

  for (const Frame& frame : record.frames) {
    if (frame.deliverable() && frame.line_length >= shortest_telling) {
      bits_ += exact_end_bits + (frame.check ? 8 * frame.check->where.length : 0);
    } else if (!frame.deliverable()) {
      failures_ += frame.kind == Frame::Kind::frame ? 1 : 0;
      bits_ = 0;
      held_.clear();
    }
    // The longer noise has had to get lucky, the more it takes.
    sure_ = sure_ || bits_ >= decisive_bits + 2 * std::bit_width(failures_);
    if (sure_) break;
  }
  if (sure_) {
    line_.set_source(Source::inferred(arrival.record));
    record.frames.insert(record.frames.begin(), held_.begin(), held_.end());
    for (Frame& frame : record.frames) frame.source = Source::inferred(arrival.record);
    held_ = {};
    return record;
  }

  const auto last_bad =
      std::ranges::find_if_not(record.frames.rbegin(), record.frames.rend(), &Frame::deliverable);
  for (Frame& frame : std::span(last_bad.base(), record.frames.end())) {
    if (held_.size() == max_held) break;
    if (frame.pieces.empty()) {
      frame.pieces = {{arrival.record, frame.line_length}};
      frame.line = to_bytes(octets.subspan(frame.in_record.offset, frame.in_record.length));
    }
    frame.in_record = {};
    held_.push_back(std::move(frame));
  }
  return std::nullopt;
}

}  // namespace lowlink::line
