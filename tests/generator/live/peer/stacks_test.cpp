// Two live ends talk through each stack of the corpus, and send each of its faults. The analyzer,
// which shares no joining code with them, judges the line.

#include <gtest/gtest.h>

#include <set>

#include "generator/faults/keys.h"
#include "generator/io/capture/writer.h"
#include "tests/generator/helpers/playing.h"
#include "tests/generator/helpers/two_peers.h"
#include "tests/support/messages.h"
#include "tests/support/octets.h"
#include "tests/support/paths.h"

namespace lowlink::test {
namespace {

using scenario::Scenario;
using Names = std::vector<std::string>;

Scenario load_with_pings(const std::string& name) {
  return with_pings(scenario::load(source_path("corpus/" + name), faults::keys));
}

bool has_line(const Scenario& scenario) {
  return scenario.link.protocol != scenario::Link::Protocol::atm;
}

// What an end without a scenario can be asked for.
bool is_all_negotiated(const Scenario& scenario) {
  const scenario::Setting sent(scenario, Direction::sent);
  return sent.is_ppp() && sent.link.negotiate && !sent.has_cmux() && !sent.has(Framing::hdlc_bits);
}

void expect_sent_through(const Scenario& scenario, const scenario::Stack& agreed) {
  Scenario live = scenario;
  live.stacks.sent = agreed;
  const scenario::Setting wished(scenario, Direction::sent);
  const scenario::Setting sent(live, Direction::sent);
  EXPECT_EQ(sent.stack.framing.type, wished.stack.framing.type);
  EXPECT_EQ(sent.stack.compression.type, wished.stack.compression.type);
  EXPECT_EQ(sent.compression_option(), wished.compression_option());
  EXPECT_EQ(sent.header_option(), wished.header_option());
  ppp::LcpOptions options = sent.lcp_options();
  // The far end may ask for more escapes, and offer more classes than the flows need.
  if (options.accm) *options.accm &= wished.accm();
  if (options.header_format && wished.lcp_options().header_format) {
    options.header_format->suspendable_classes = std::min(sent.classes(), wished.classes());
  }
  if (sent.is_ppp()) {
    EXPECT_EQ(write_options(options), write_options(wished.lcp_options()));
  }
}

void expect_all_answered(TwoPeers& link) {
  const live::LinkTotals& totals = link.near().totals();
  EXPECT_TRUE(link.near().has_ended());
  EXPECT_EQ(link.near().failure(), "") << link.told.sent;
  EXPECT_GT(totals.packets_sent, 0U);
  EXPECT_EQ(totals.pings_answered, totals.pings_sent);
  EXPECT_EQ(totals.pings_altered, 0U);
  EXPECT_TRUE(totals.findings.empty() && link.far().totals().findings.empty());
  EXPECT_EQ(link.findings(), Names{});
}

TEST(TwoEnds, TalkThroughEveryConformantStackOfTheCorpus) {
  size_t scenarios = 0;
  for (const std::string& name : corpus_scenarios()) {
    Scenario scenario = load_with_pings(name);
    if (!scenario.faults.empty() || !has_line(scenario)) continue;
    ++scenarios;
    scenario.flows.push_back(
        {.name = "probe", .type = scenario::Flow::Type::icmp, .count = 3, .size = 20});
    for (const std::string far : {"--far-end", "the same scenario", "no scenario"}) {
      if (far == "no scenario" && !is_all_negotiated(scenario)) continue;
      SCOPED_TRACE(testing::Message() << name << ", with " << far);
      TwoPeers link(settings_for(scenario), far == "no scenario"
                                                ? settings_for({})
                                                : settings_for(scenario, far == "--far-end"));
      link.run();
      expect_all_answered(link);
      expect_sent_through(scenario, link.stacks_when_up.sent);
      EXPECT_GE(link.far().totals().packets_received, link.near().totals().pings_sent);
      EXPECT_EQ(link.far().failure(), "");
    }
  }
  EXPECT_GE(scenarios, 30U);
}

// Their wrong packet is the device's, or answers one that the device would have to send.
const std::set<std::string> scripted_faults{
    "cmux.channel_closed",     "cmux.data_after_disc",           "cmux.no_answer",
    "compression.not_open",    "compression.reset_ignored",      "line.ambiguous_direction",
    "negotiation.auth_failed", "negotiation.ack_changes_option", "negotiation.ack_wrong_identifier",
    "negotiation.cobs_nak",    "negotiation.looped_back",        "negotiation.not_converging",
    "stac.bad_reset",          "stac.reset_ack_mismatch"};

TEST(TwoEnds, SendEachFaultOfTheCorpusAndRecover) {
  std::set<std::string> sent;
  std::set<std::string> refused;
  for (const std::string& name : corpus_scenarios()) {
    Scenario scenario = load_with_pings(name);
    if (scenario.faults.size() != 1 || !has_line(scenario)) continue;
    SCOPED_TRACE(name);
    const faults::Fault& fault = *faults::find_fault(scenario.faults[0].id);
    if (fault.layer() == "vj") continue;  // see below
    if (mentions(error_of([&] { settings_for(scenario); }), "needs a far end that follows")) {
      refused.insert(fault.id);
      continue;
    }
    // The analyzer holds a compressed packet only to an MRU that was stated.
    if (fault.id == std::string("compression.exceeds_mru")) scenario.stacks.sent.ppp.mru = 1600;
    faults::FindingSet required;
    for (const auto& expectation : play(scenario).expectations)
      required |= expectation.verdict.must;
    // Long after the fault, so that every reset is over. The first probe may show a gap.
    scenario.flows.push_back({.name = "probe",
                              .type = scenario::Flow::Type::icmp,
                              .start = std::chrono::seconds(20),
                              .interval = std::chrono::seconds(1),
                              .count = 3});
    TwoPeers link(settings_for(scenario), settings_for(scenario, true));
    link.run([&] { return link.now > std::chrono::seconds(19); });
    const uint64_t answered = link.near().totals().pings_answered;
    link.run();
    EXPECT_EQ(link.near().failure(), "") << link.told.sent;
    EXPECT_TRUE(link.near().totals().faults_sent.contains(fault.id)) << link.told.sent;
    // Ascend's format has no reset.
    if (scenario.stacks.sent.compression.type != scenario::Compression::Type::ascend) {
      EXPECT_GE(link.near().totals().pings_answered, answered + 2);
    }
    // What is discarded afterwards depends on how soon the reset comes.
    const Names found = link.findings();
    for (const FindingId id : fault.findings) {
      const std::string finding = info_of(id).name;
      if (!required[static_cast<size_t>(id)] || finding.ends_with(".discarded")) continue;
      // Only the far end knows the CRC of a bare frame.
      EXPECT_TRUE(id == FindingId::cobs_bad_crc ? link.far().totals().findings.contains(id)
                                                : std::ranges::count(found, finding) > 0)
          << finding << " is not in " << testing::PrintToString(found);
    }
    sent.insert(fault.id);
  }
  EXPECT_EQ(refused, scripted_faults);
  EXPECT_GE(sent.size(), 100U);
}

// TCP can only come from a capture, which is sent blindly.
TEST(TwoEnds, SendACaptureThroughVanJacobsonWithTheLiveAddresses) {
  const ScratchDir folder;
  const std::vector<Bytes> packets =
      play(R"("flows": [{"type": "tcp", "count": 8, "size": 100}])").packets(0);
  capture::Writer writer(folder.path("tcp.pcap"),
                         {capture::Format::pcap, capture::LinkType::raw_ip});
  for (const Bytes& packet : packets) writer.write({.octets = packet});
  writer.commit();
  const auto link_with = [&](const std::string& faults) {
    live::PeerSettings near = settings_for(scenario_of(
        R"("stack": {"headers": {"type": "vj"}}, "flows": [{"type": "capture", "file": ")" +
        folder.path("tcp.pcap") + R"("}], "faults": [)" + faults + "]"));
    near.wishes.local_ip = 0x0A010203;
    auto link = std::make_unique<TwoPeers>(near, settings_for({}));
    link->run();
    return link;
  };

  const auto healthy = link_with("");
  expect_all_answered(*healthy);
  // The far end's decompressor checks each TCP checksum, which covers the addresses.
  EXPECT_EQ(healthy->far().totals().packets_received, packets.size());
  EXPECT_TRUE(mentions(to_hex(healthy->octets.sent), "2f45"));
  EXPECT_TRUE(mentions(to_hex(healthy->octets.sent), "0a010203c6336401"));

  const auto faulty = link_with(R"({"fault": "vj.bad_tcp_checksum"})");
  EXPECT_TRUE(faulty->far().totals().findings.contains(FindingId::vj_bad_checksum));
}

}  // namespace
}  // namespace lowlink::test
