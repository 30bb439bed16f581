#include "generator/live/port_writer.h"

#include "tests/support/messages.h"
#include "tests/support/octets.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

using namespace std::chrono_literals;

TEST(PortWriter, TheTapSeesBothDirectionsButIsNotCalledDuringTheBoot) {
  const Pty device;
  device.write(text("boot"));
  const live::PortJob job{.ports = {device.path()}, .settings = {.boot_wait = 1h}};
  live::PortTotals totals;
  PerDirection<Bytes> seen;
  bool has_booted = false;
  live::PortWriter writer(
      job, "lowlink", totals, [&] { return has_booted || totals.octets_received < 4; },
      [&](ByteView octets, Direction direction) { append(seen[direction], octets); });
  has_booted = true;
  EXPECT_EQ(seen.received, Bytes());
  EXPECT_TRUE(writer.send(0, text("hello")));
  EXPECT_TRUE(writer.drain());
  writer.finish();
  EXPECT_EQ(seen.received, text("boot"));
  EXPECT_EQ(seen.sent, text("hello"));
  EXPECT_EQ(device.read(5), text("hello"));
  EXPECT_EQ(totals.sent.frames, 1U);
}

TEST(PortWriter, AFullPortDoesNotHoldUpTheOtherNorCountAsSent) {
  const Pty full, other;
  const live::PortJob job{.ports = {full.path(), other.path()}, .timeout = 1h};
  live::PortTotals totals;
  live::PortWriter writer(job, "lowlink", totals, [] { return true; });
  uint64_t given = 0;
  for (; totals.sent.octets == given; given += 100) ASSERT_TRUE(writer.enqueue(0, Bytes(100)));
  EXPECT_TRUE(writer.enqueue(1, text("x")));
  EXPECT_EQ(other.read(1), text("x"));
  writer.finish();
  const size_t arrived = full.read_rest().size();
  EXPECT_LT(arrived, given);
  EXPECT_EQ(totals.sent.octets, arrived + 1);
  EXPECT_EQ(totals.sent.frames, arrived / 100 + 1);
}

}  // namespace
}  // namespace lowlink::test
