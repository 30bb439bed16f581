#include <gtest/gtest.h>

#include "generator/faults/keys.h"
#include "tests/generator/helpers/playing.h"
#include "tests/generator/helpers/two_peers.h"
#include "tests/property/random_scenario.h"

namespace lowlink::test {
namespace {

// These stacks differ by direction, as few of the corpus do. LOWLINK_LIVE_SEEDS asks for more.
TEST(TwoEnds, TalkThroughRandomStacks) {
  const char* wanted = std::getenv("LOWLINK_LIVE_SEEDS");
  const uint32_t seeds = wanted != nullptr ? std::stoul(wanted) : 150;
  for (uint32_t seed = 1; seed <= seeds; ++seed) {
    const std::string keys = seed % 5 == 0 ? random_multiplexed(seed) : random_scenario(seed);
    scenario::Scenario scenario = with_pings(scenario::parse(keys, "random.json", faults::keys));
    if (scenario.link.protocol == scenario::Link::Protocol::atm) continue;
    SCOPED_TRACE(testing::Message() << "seed " << seed << ": " << keys);
    scenario.faults.clear();
    // A raw flow keeps its own addresses, so its pings would not be answered.
    for (scenario::Flow& flow : scenario.flows) {
      if (flow.type == scenario::Flow::Type::raw) flow.type = scenario::Flow::Type::udp;
    }
    scenario.flows.push_back(
        {.name = "probe", .type = scenario::Flow::Type::icmp, .count = 3, .size = 20});
    TwoPeers link(settings_for(scenario), settings_for(scenario, true));
    link.run();

    const live::LinkTotals& totals = link.near().totals();
    ASSERT_EQ(link.near().failure(), "");
    ASSERT_EQ(link.told.sent.find("Refused"), std::string::npos) << link.told.sent;
    ASSERT_EQ(totals.pings_answered - totals.pings_altered, totals.pings_sent);
    ASSERT_TRUE(totals.findings.empty() && link.far().totals().findings.empty());
    // A capture without the negotiation leaves the analyzer to guess, which is tested apart.
    if (!scenario.link.negotiate) continue;
    ASSERT_EQ(link.findings(), std::vector<std::string>{});
  }
}

}  // namespace
}  // namespace lowlink::test
