#include "generator/io/serial/port_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <fmt/core.h>

#include "generator/io/files/folder.h"
#include "tests/support/messages.h"
#include "tests/support/process.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

using serial::lock_name_of;
using serial::PortLock;

class Locking : public testing::Test {
 protected:
  PortLock lock(const std::string& name) const { return {name, port.path(), {locks}}; }
  std::string refusal(const std::string& name) const {
    return error_of([&] { lock(name); });
  }

  static std::string link_to(const Pty& pty, const ScratchDir& where) {
    EXPECT_EQ(symlink(pty.path().c_str(), where.path("modem").c_str()), 0);
    return where.path("modem");
  }

  const ScratchDir folder;
  const std::string locks = without_links(folder.path(""));
  const Pty port;
  const std::string lock_name = "LCK..pts_" + port.path().substr(sizeof "/dev/pts");
  const std::string ours = fmt::format("{:10}\n", getpid());
  const pid_t living = getppid();
};

TEST(LockNames, AreThoseOfPppdAndMinicom) {
  EXPECT_EQ(lock_name_of("/dev/ttyUSB0"), "LCK..ttyUSB0");
  EXPECT_EQ(lock_name_of("/dev/serial/by-id/usb-FTDI-if00"), "LCK..serial_by-id_usb-FTDI-if00");
  EXPECT_EQ(lock_name_of("/home/ann/modem"), "LCK..modem");
  EXPECT_EQ(lock_name_of("modem"), "LCK..modem");
}

TEST_F(Locking, HoldsAFileUnderEachNameUntilItEnds) {
  const ScratchDir home;
  const std::string link = link_to(port, home);
  {
    const PortLock held = lock(link);
    EXPECT_EQ(read_file(folder.path(lock_name)), ours);
    EXPECT_EQ(read_file(folder.path("LCK..modem")), ours);
    EXPECT_TRUE(mentions(refusal(port.path()), "is busy"));
    EXPECT_EQ(paths_in(locks).size(), 2U);
  }
  EXPECT_EQ(paths_in(locks).size(), 0U);
}

TEST_F(Locking, LeavesALiveLockOfAnyFormatAndNamesItsHolder) {
  for (const std::string& content :
       {fmt::format("{:10}\n", living), fmt::format("{:10} minicom ann\n", living),
        fmt::format("{}\nprogram\nhost\n", living),
        std::string(reinterpret_cast<const char*>(&living), sizeof living)}) {
    const std::string file = folder.write(lock_name, content);
    const std::string message = refusal(port.path());
    EXPECT_TRUE(mentions(message, fmt::format("(process {})", living)));
    EXPECT_TRUE(mentions(message, lock_name));
    EXPECT_EQ(read_file(file), content);
  }
}

TEST_F(Locking, LeavesALockThatItCannotRead) {
  const std::string file = folder.write(lock_name, "");
  EXPECT_TRUE(mentions(refusal(port.path()), "names no process"));
  ASSERT_EQ(unlink(file.c_str()), 0);
  ASSERT_EQ(mkfifo(file.c_str(), 0600), 0);
  EXPECT_TRUE(mentions(refusal(port.path()), "names no process"));
}

TEST_F(Locking, ReplacesAStaleLock) {
  // No process has the first id, and this one did not make the second lock.
  for (const std::string& content : {std::string("  99999999\n"), ours}) {
    folder.write(lock_name, content);
    const PortLock held = lock(port.path());
    EXPECT_EQ(read_file(folder.path(lock_name)), ours);
  }
}

TEST_F(Locking, FindsALockUnderTheNameOfALink) {
  const ScratchDir home;
  folder.write("LCK..modem", fmt::format("{:10}\n", living));
  EXPECT_TRUE(mentions(refusal(link_to(port, home)), "LCK..modem"));
  EXPECT_EQ(paths_in(locks).size(), 1U);
  EXPECT_EQ(refusal(port.path()), "no error") << "that holder does not have the port open";
}

TEST_F(Locking, FindsAHolderThatCameByAnUnknownLink) {
  Process holder({"sh", "-c", R"(exec 3<"$0"; echo $$ >"$1"; echo ready >&2; exec sleep 60)",
                  port.path(), folder.path("LCK..cable")});
  holder.await_message("ready");
  EXPECT_TRUE(mentions(refusal(port.path()), "LCK..cable"));
}

TEST_F(Locking, TwoPortsMayHaveLinksOfOneName) {
  const ScratchDir home, other_home;
  const Pty other;
  const PortLock first(link_to(other, other_home), other.path(), {locks});
  EXPECT_EQ(refusal(link_to(port, home)), "no error");
  EXPECT_EQ(read_file(folder.path("LCK..modem")), ours);
}

TEST_F(Locking, FindsFlock) {
  const Descriptor other(open(port.path().c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  ASSERT_EQ(flock(other.get(), LOCK_EX), 0);
  EXPECT_TRUE(mentions(refusal(port.path()),
                       fmt::format("(process {}), which has locked it with flock", getpid())));
}

TEST_F(Locking, DoesNotRemoveALockThatHasTakenThePlaceOfItsOwn) {
  {
    const PortLock held = lock(port.path());
    ASSERT_EQ(unlink(folder.path(lock_name).c_str()), 0);
    folder.write(lock_name, "other");
  }
  EXPECT_EQ(read_file(folder.path(lock_name)), "other");
}

}  // namespace
}  // namespace lowlink::test
