#include "generator/io/serial/error_counts.h"

#include <fmt/core.h>

namespace lowlink::serial {

std::vector<std::string> summary_of(const std::vector<ErrorCounts>& ports) {
  std::vector<std::string> lines;
  for (const ErrorCounts& counts : ports) {
    lines.push_back(fmt::format("Driver errors on {}: {} parity, {} framing, {} overrun, {} break",
                                counts.port, counts.parity, counts.framing, counts.overrun,
                                counts.breaks));
    if (counts.parity > 0 || counts.framing > 0) {
      lines.emplace_back("  Check that both ends have the same baud rate, data bits and parity.");
    }
    if (counts.overrun > 0) {
      lines.emplace_back("  Input was lost. Lower the baud rate, or use --flow rts-cts.");
    }
  }
  return lines;
}

}  // namespace lowlink::serial
