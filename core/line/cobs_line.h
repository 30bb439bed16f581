#pragma once

// One direction of a zero-delimited COBS or COBS/R line.

#include "core/cobs/classic_cobs.h"
#include "core/line/splitter.h"

namespace lowlink::line {

class CobsLine {
 public:
  CobsLine(cobs::Variant variant, TrailingCrc crc, Source source = {});

  Record receive(ByteView octets, const Arrival& arrival);

  void set_source(Source source) { source_ = source; }

 private:
  Frame read(const Chunk& chunk) const;
  void check_crc(Frame& frame) const;

  cobs::Variant variant_;
  TrailingCrc crc_;
  Source source_;
  Splitter splitter_;
};

// Finds out whether a line that shows no PPP is zero-delimited COBS: enough frames in a row end
// exactly where their codes say. COBS/R cannot be found so, because any octets decode as it.
class CobsDetector {
 public:
  explicit CobsDetector(TrailingCrc crc) : line_(cobs::Variant::classic, crc) {}

  // Nothing until it is sure; then also the frames that it held back as evidence.
  std::optional<Record> receive(ByteView octets, const Arrival& arrival);

  bool is_sure() const { return sure_; }
  bool has_evidence() const { return bits_ > 0; }

 private:
  CobsLine line_;
  std::vector<Frame> held_;
  unsigned bits_ = 0;
  uint64_t failures_ = 0;
  bool sure_ = false;
};

}  // namespace lowlink::line
