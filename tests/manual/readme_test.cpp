// Runs the commands that the README shows, in its order.

#include <gtest/gtest.h>

#include <filesystem>

#include "tests/generator/cli/lowlink_program.h"
#include "tests/manual/registry.h"
#include "tests/support/messages.h"
#include "tests/support/process.h"
#include "tests/support/pty.h"

namespace lowlink::test {
namespace {

// What follows "./run" on each line of code, without its comment.
std::vector<Arguments> readme_commands() {
  constexpr std::string_view prefix = "    ./run ";
  std::vector<Arguments> commands;
  for (const std::string& line : split(read_file(source_path("README.md")), '\n')) {
    if (!line.starts_with(prefix)) continue;
    Arguments& words = commands.emplace_back(
        split(line.substr(prefix.size(), line.find('#') - prefix.size()), ' '));
    std::erase(words, "");
  }
  return commands;
}

}  // namespace

TEST(Readme, ItsCommandsWork) {
  const ScratchDir folder;
  std::filesystem::create_directory_symlink(source_path("corpus"), folder.path("corpus"));
  folder.write("modem.log", read_file(source_path("tests/generator/import/samples/hex.txt")));
  const Pty adapter;
  const Cable cable;
  const std::string help = run({source_path("run"), "help"}).out;

  size_t commands_run = 0;
  for (Arguments words : readme_commands()) {
    SCOPED_TRACE(testing::PrintToString(words));
    // The others are this test run itself, the demo, or windows.
    EXPECT_TRUE(mentions(help, words.at(0)));
    if (words[0] != "lowlink" && words[0] != "tshark") continue;

    const bool needs_device = words.at(1) == "connect";
    std::optional<Process> device;
    if (needs_device) device.emplace(lowlink({"connect", "--port", cable.far}));
    std::ranges::replace(words, std::string("/dev/ttyUSB0"),
                         needs_device ? cable.near : adapter.path());
    Arguments command{"env", "--chdir", folder.path("")};
    if (words[0] == "tshark") command.push_back(binary_path("with-plugin"));
    if (words[0] == "lowlink") words[0] = binary_path("lowlink");
    command.insert(command.end(), words.begin(), words.end());
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_NE(outcome.out + outcome.err, "");
    ++commands_run;
  }
  EXPECT_GE(commands_run, 8U);
  EXPECT_FALSE(adapter.read_rest().empty());
}

TEST(Readme, TheDemoShowsHttpThroughTheFullStack) {
  if (binary_path("") != source_path("build/")) GTEST_SKIP() << "./run works in build/ alone";
  EXPECT_EQ(readme_commands().at(0), Arguments{"demo"});
  const Outcome outcome = run({source_path("run"), "demo"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const char* part :
       {"Class 0 fragment", "HTTP/1.1 200 OK", "Content-Length", "run wireshark "}) {
    EXPECT_TRUE(mentions(outcome.out, part));
  }
}

}  // namespace lowlink::test
