#include "tests/support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sstream>
#include <stdexcept>

#include "tests/support/paths.h"

namespace lowlink::test {

Outcome run(const Arguments& command, const std::string& input) {
  const ScratchDir scratch;
  const std::string streams[] = {scratch.write("in", input), scratch.write("out", ""),
                                 scratch.write("err", "")};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int fd = 0; fd < 3; ++fd) {
    posix_spawn_file_actions_addopen(&actions, fd, streams[fd].c_str(),
                                     fd == 0 ? O_RDONLY : O_WRONLY, 0);
  }
  std::vector<char*> argv;
  for (const std::string& argument : command) argv.push_back(const_cast<char*>(argument.c_str()));
  argv.push_back(nullptr);

  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + command[0]);
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(streams[1]),
          read_file(streams[2])};
}

Outcome run_tshark(const Arguments& arguments) {
  const ScratchDir home;
  Arguments command{"env",
                    "HOME=" + home.path(""),
                    "XDG_CONFIG_HOME=" + home.path(""),
                    binary_path("with-plugin"),
                    "tshark",
                    "-n"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run(command);
}

std::vector<std::string> field_values(const std::string& capture, const std::string& field,
                                      const Arguments& more) {
  Arguments arguments{"-r", capture, "-T", "fields", "-E", "aggregator=|", "-e", field};
  arguments.insert(arguments.end(), more.begin(), more.end());
  const Outcome outcome = run_tshark(arguments);
  if (outcome.status != 0) throw std::runtime_error("tshark failed: " + outcome.err);

  std::vector<std::string> values;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream occurrences(line);
    for (std::string value; std::getline(occurrences, value, '|');) values.push_back(value);
  }
  return values;
}

}  // namespace lowlink::test
