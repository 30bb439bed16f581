#include "generator/live/peer/totals.h"

#include <fmt/core.h>

#include "generator/io/text/wording.h"

namespace lowlink::live {

void LinkTotals::count(const Findings& more) {
  for (const Finding& finding : more) {
    if (info_of(finding.id).severity != Severity::note) ++findings[finding.id];
  }
}

std::vector<std::string> LinkTotals::summary() const {
  std::vector<std::string> lines{
      fmt::format("Packets: {} of the flows sent, {} received", packets_sent, packets_received)};
  if (packets_left_out > 0) {
    lines.push_back(fmt::format("Not sent: {} of a protocol that the link does not carry",
                                counted(packets_left_out, "packet")));
  }
  if (packets_missing > 0) {
    lines.push_back(
        fmt::format("Not received: {} of the far end's flows", counted(packets_missing, "packet")));
  }
  if (pings_sent > 0) {
    lines.push_back(fmt::format("Pings: {} sent, {} answered", pings_sent, pings_answered));
    if (pings_altered > 0)
      lines.back() += fmt::format(", {} of them with other data", pings_altered);
  }
  if (pings_served > 0)
    lines.push_back(fmt::format("The device's pings: {} answered", pings_served));
  if (resets_requested + resets_obeyed > 0) {
    lines.push_back(fmt::format("Resets: {} asked for by the device, {} by lowlink", resets_obeyed,
                                resets_requested));
  }
  std::vector<std::string> items;
  for (const auto& [id, times] : faults_sent) items.push_back(fmt::format("{} ({})", id, times));
  if (!items.empty()) lines.push_back("Faults sent: " + listed(items, "and"));
  items.clear();
  for (const auto& [id, times] : findings) {
    items.push_back(fmt::format("{} ({})", info_of(id).name, times));
  }
  if (!items.empty()) lines.push_back("Faults received: " + listed(items, "and"));
  return lines;
}

}  // namespace lowlink::live
