// `lowlink connect` against slirp, whose PPP descends from a pppd of 1995.

#include <fcntl.h>

#include <map>

#include "generator/io/descriptor.h"
#include "tests/generator/cli/lowlink_program.h"
#include "tests/generator/peers/connection.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

// The protocol of each control packet that slirp's log says it received.
Words protocols_received(const std::string& log) {
  const std::map<std::string, std::string> names{
      {"0xc021", "LCP"}, {"0x8021", "IPCP"}, {"0x8057", "IPV6CP"}, {"0x80fd", "CCP"}};
  Words protocols;
  for (const std::string& line : split(log, '\n')) {
    if (!line.starts_with("Received a packet")) continue;
    const auto name = names.find(split(line, ' ').back());
    if (name != names.end()) protocols.push_back(name->second);
  }
  return protocols;
}

TEST(RealSlirp, AnswersTenPings) {
  if (!find_program("slirp-fullbolt")) GTEST_SKIP() << "slirp is not installed";
  // slirp is a NAT. In a network namespace of its own it can reach nothing.
  const std::string isolation = geteuid() == 0 ? "-n" : "-rn";
  const Outcome trial = run({"unshare", isolation, "true"});
  if (trial.status != 0) GTEST_SKIP() << "slirp cannot be kept off the network: " << trial.err;

  const ScratchDir home;
  const Pty line;
  const std::string banner = home.write("banner", "");
  const Descriptor messages(open(banner.c_str(), O_WRONLY | O_CLOEXEC));
  const lowlink::Process slirp(
      {"env", "--chdir", home.path(""), "HOME=" + home.path(""), "unshare", isolation, "setpriv",
       "--pdeathsig", "KILL", "slirp-fullbolt", "-P", "debugppp"},
      {line.device_descriptor(), messages.get(), messages.get()});
  ASSERT_TRUE(eventually([&] { return bool(mentions(read_file(banner), "SLiRP Ready")); }))
      << read_file(banner);

  // With no network it has no address of its own. It answers pings only at this one.
  const Session session = Connection(line.path(), ten_pings, {"--peer-ip", "10.0.2.2"}).wait();
  const auto log = [&] { return read_file(home.path("slirp_pppdebug")); };
  SCOPED_TRACE(session.messages + log());
  expect_ten_answers(session);
  EXPECT_EQ(session.recording.values(Direction::sent, "ip.src"), Words(10, "10.0.2.15"));

  Words sent;
  for (const std::string& packet : session.recording.control_packets(Direction::sent)) {
    sent.push_back(split(packet, ' ').front());
  }
  eventually([&] { return protocols_received(log()).size() >= sent.size(); });
  EXPECT_EQ(protocols_received(log()), sent);
  EXPECT_TRUE(mentions(log(), "LCP terminated at peer's request"));
}

}  // namespace
}  // namespace lowlink::test
