#include "tests/support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "tests/support/paths.h"

namespace lowlink::test {

Process::Process(const Arguments& command, const std::string& input) {
  const std::string streams[] = {scratch_.write("in", input), scratch_.write("out", ""),
                                 scratch_.write("err", "")};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int fd = 0; fd < 3; ++fd) {
    posix_spawn_file_actions_addopen(&actions, fd, streams[fd].c_str(),
                                     fd == 0 ? O_RDONLY : O_WRONLY, 0);
  }
  std::vector<char*> argv;
  for (const std::string& argument : command) argv.push_back(const_cast<char*>(argument.c_str()));
  argv.push_back(nullptr);

  const int error = posix_spawnp(&id_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + command[0]);
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::await_message(const std::string& text) const {
  std::string messages;
  for (int tries = 0; tries < 3000; ++tries) {
    messages = read_file(scratch_.path("err"));
    if (messages.find(text) != std::string::npos) return;
    usleep(10'000);
  }
  throw std::runtime_error("waited for '" + text + "', but got: " + messages);
}

void Process::signal(int number) const {
  if (id_ != 0) kill(id_, number);
}

Outcome Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(scratch_.path("out")), read_file(scratch_.path("err"))};
}

Outcome run(const Arguments& command, const std::string& input) {
  return Process(command, input).wait();
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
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
