#pragma once

#include <map>

#include "core/compression/sending.h"
#include "core/dcp/dcp_format.h"

namespace lowlink::dcp {

// One direction's compressor. It gives DCP PDUs: what follows protocol 00FD, or NLPID B0.
class Sender {
 public:
  explicit Sender(const Format& format, const compression::SenderOptions& options = {})
      : format_(format), options_(options) {}

  // `request_reset` sets R-R, which concerns the opposite direction's history of that number.
  Bytes send(ByteView plaintext, uint16_t history_number = 1, bool request_reset = false,
             const compression::Lies& lies = {});

  // A PDU with R-R and no data.
  Bytes send_reset_request(uint16_t history_number = 1);

  // Obeys the peer's R-R: the history is cleared, and its next PDU has R-A.
  void reset(uint16_t history_number = 1);

 private:
  bool acknowledges_reset(const compression::SenderHistory& history, bool compressed) const;

  Format format_;
  compression::SenderOptions options_;
  std::map<uint16_t, compression::SenderHistory> histories_;
};

}  // namespace lowlink::dcp
