#include "tests/generator/peers/pppd_log.h"

#include <algorithm>

#include "tests/support/process.h"

namespace lowlink::test {
namespace {

// pppd speaks before we open the port, and may say goodbye after we have closed it.
void drop_unheard(Words& logged, const Words& recorded) {
  const auto first_requests = [](const Words& packets) {
    const auto is_other = [&](const std::string& packet) { return packet != "LCP ConfReq id=0x1"; };
    return std::ranges::find_if(packets, is_other) - packets.begin();
  };
  const auto unheard = first_requests(logged) - first_requests(recorded);
  if (unheard > 0 && first_requests(recorded) > 0) {
    logged.erase(logged.begin(), logged.begin() + unheard);
  }
  while (logged.size() > recorded.size() && logged.back().starts_with("LCP Term")) {
    logged.pop_back();
  }
}

// Linux queues LCP, PAP and CHAP apart from the other protocols, and either may overtake the other.
void group_by_queue(Words& packets) {
  std::stable_partition(packets.begin(), packets.end(), [](const std::string& packet) {
    return packet.starts_with("LCP") || packet.starts_with("PAP") || packet.starts_with("CHAP");
  });
}

}  // namespace

Words logged_packets(const std::string& log, const std::string& verb) {
  const std::string opening = verb + " [";
  Words packets;
  for (const std::string& line : split(log, '\n')) {
    const size_t start = line.find(opening);
    const size_t identifier = line.find(" id=0x");
    if (start == std::string::npos || identifier == std::string::npos) continue;
    const size_t end = line.find_first_of(" ]", identifier + 1);
    packets.push_back(line.substr(0, end).substr(start + opening.size()));
  }
  return packets;
}

testing::AssertionResult log_agrees(const std::string& log, const std::string& verb,
                                    const Recording& recording, Direction direction) {
  Words logged = logged_packets(log, verb);
  Words recorded = recording.control_packets(direction);
  if (direction == Direction::received) drop_unheard(logged, recorded);
  group_by_queue(logged);
  group_by_queue(recorded);
  if (!recorded.empty() && logged == recorded) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "pppd " << verb << ' ' << testing::PrintToString(logged)
                                     << "\nrecorded  " << testing::PrintToString(recorded);
}

}  // namespace lowlink::test
