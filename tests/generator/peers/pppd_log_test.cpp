// The comparison itself, on pppd's own record and log of one run.

#include "tests/generator/peers/pppd_log.h"

#include "tests/generator/cli/lowlink_program.h"

namespace lowlink::test {
namespace {

TEST(PppdLog, AgreesWithTheRecordOfItsRunAndWithNoOther) {
  const std::string sample = source_path("tests/generator/examine/pppd/healthy-noccp");
  const ScratchDir folder;
  const std::string capture = folder.path("link.pcapng");
  ASSERT_EQ(run(lowlink({"import", sample + ".pppd", "-o", capture})).status, 0);
  const Recording recording(capture);
  const std::string log = read_file(sample + ".log");
  EXPECT_EQ(recording.count(Direction::received, "icmp.type", "0"), 3U);
  EXPECT_TRUE(log_agrees(log, "sent", recording, Direction::sent));
  EXPECT_TRUE(log_agrees(log, "rcvd", recording, Direction::received));

  const std::string packet = "rcvd [IPCP ConfAck id=0x2";
  for (const char* other : {"", "rcvd [IPCP ConfAck id=0x3", "rcvd [IPCP ConfNak id=0x2",
                            "rcvd [CCP ConfAck id=0x2", "sent [IPCP ConfAck id=0x2"}) {
    const std::string changed = std::string(log).replace(log.find(packet), packet.size(), other);
    EXPECT_FALSE(log_agrees(changed, "rcvd", recording, Direction::received)) << other;
  }
  EXPECT_FALSE(log_agrees(log + packet + ']', "rcvd", recording, Direction::received));
}

}  // namespace
}  // namespace lowlink::test
