#pragma once

#include "generator/capture/writer.h"
#include "generator/import/harvest.h"

namespace lowlink::import {

// Makes records of octets that come in no meaningful pieces, so that Wireshark's list shows about
// one frame a row. A record ends with a frame or at a pause, and has the time of its first octet.
class RecordCutter {
 public:
  RecordCutter(capture::Writer& writer, std::optional<uint8_t> delimiter)
      : writer_(writer), delimiter_(delimiter) {}

  void add(Entry entry);
  void flush();

 private:
  capture::Writer& writer_;
  std::optional<uint8_t> delimiter_;
  std::vector<Entry> open_;  // one for each direction, the older first
  Time last_time_{};
};

}  // namespace lowlink::import
