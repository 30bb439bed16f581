#pragma once

#include <functional>

#include "generator/io/capture/writer.h"
#include "generator/io/serial/error_counts.h"
#include "generator/io/serial/line_settings.h"

namespace lowlink::live {

struct CaptureJob {
  std::vector<std::string> ports;  // with two, the first records TX and the second RX
  serial::LineSettings settings;
  Direction direction = Direction::received;  // that a single port records
  std::string path;
  capture::Layout layout;
  std::optional<std::chrono::nanoseconds> duration;
};

struct CaptureTotals {
  PerDirection<uint64_t> octets;
  std::vector<std::string> warnings;  // known once the ports are open
  std::vector<serial::ErrorCounts> driver_errors;
  std::string failure;  // why the line ended the job; the file is readable all the same
};

// Records the ports until `keep_going` returns false. That is called once the ports are
// open, and then at least every 50 ms. Throws Error if a port or the file cannot be used.
CaptureTotals capture_live(const CaptureJob& job,
                           const std::function<bool(const CaptureTotals&)>& keep_going);

}  // namespace lowlink::live
