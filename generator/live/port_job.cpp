#include "generator/live/port_job.h"

#include "generator/io/error.h"

namespace lowlink::live {

void check_recording(const PortJob& job) {
  if (job.record_path.empty()) return;
  if (job.record_format == capture::Format::raw) {
    fail<UsageError>("a raw file cannot hold both directions: record as pcapng or pcap");
  }
  if (job.ports.size() > 1 && job.record_format != capture::Format::pcapng) {
    fail<UsageError>("only pcapng can keep two ports apart: record as pcapng");
  }
}

}  // namespace lowlink::live
