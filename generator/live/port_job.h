#pragma once

// What every job that sends on a port is given, and what it reports.

#include "generator/io/capture/writer.h"
#include "generator/io/serial/error_counts.h"
#include "generator/io/serial/line_settings.h"
#include "generator/live/playlist/schedule.h"

namespace lowlink::live {

struct PortJob {
  std::vector<std::string> ports;  // with two, the first gets the sent direction
  serial::LineSettings settings;
  // How long a port may take nothing, or need to drain without progress.
  Duration timeout = std::chrono::seconds(3);
  std::string record_path;  // empty for no recording
  capture::Format record_format = capture::Format::pcapng;
};

// Throws UsageError if the recording's format cannot hold the job. PortWriter calls it too.
void check_recording(const PortJob& job);

struct Amount {
  uint64_t frames = 0;
  uint64_t octets = 0;
};

struct PortTotals {
  Amount sent;
  uint64_t octets_received = 0;
  std::vector<std::string> warnings;  // only added to, so that each can be shown as it comes
  // Of the ports whose drivers count. serial::summary_of words them.
  std::vector<serial::ErrorCounts> driver_errors;
};

}  // namespace lowlink::live
