#include "generator/io/serial/port.h"

#include <fcntl.h>
#include <sys/file.h>
#include <termios.h>

#include "generator/io/serial/interrupter.h"
#include "tests/support/messages.h"
#include "tests/support/octets.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

TEST(Port, HoldsFlockAndPutsTheSettingsBack) {
  const Pty pty;
  const Descriptor other(open(pty.path().c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  const auto speed = [&] {
    termios settings{};
    tcgetattr(other.get(), &settings);
    return cfgetospeed(&settings);
  };
  const speed_t before = speed();
  {
    serial::Port port(pty.path(), {.baud = 1200});
    EXPECT_EQ(port.write(text("sent")), 4U);
    EXPECT_EQ(speed(), speed_t{B1200});
    EXPECT_NE(flock(other.get(), LOCK_EX | LOCK_NB), 0);
  }
  EXPECT_EQ(pty.read(4), text("sent"));
  EXPECT_EQ(speed(), before);
  EXPECT_EQ(flock(other.get(), LOCK_EX | LOCK_NB), 0);
  EXPECT_TRUE(mentions(error_of([&] { serial::Port(pty.path(), {.baud = 1200}); }), "is busy"));
  EXPECT_EQ(speed(), before);
}

TEST(Interrupter, EndsACallThatWouldWait) {
  const Pty pty;
  const serial::Interrupter deadline(std::chrono::milliseconds(1));
  char octet = 0;
  EXPECT_EQ(read(pty.device_descriptor(), &octet, 1), -1);
  EXPECT_EQ(errno, EINTR);
}

}  // namespace
}  // namespace lowlink::test
