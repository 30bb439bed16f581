#include "tests/generator/peers/guest.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>

namespace lowlink::test {

std::shared_ptr<Guest> Guest::with_free_line() {
  static std::shared_ptr<Guest> guest;
  if (!guest || !guest->kernel_ || guest->lines_used_ == guest->lines_.size()) {
    guest = std::make_shared<Guest>();
  }
  return guest;
}

Guest::Guest() {
  const std::string packages = binary_path("peers");
  const std::string kernel = packages + "/usr/bin/linux.uml";
  if (access(kernel.c_str(), X_OK) != 0) {
    throw std::runtime_error(kernel + " is absent; ./run test unpacks it");
  }
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::runtime_error("cannot make a socket pair");
  }
  commands_ = Descriptor(ends[0]);

  // The kernel's memory is a file in TMPDIR. With --pdeathsig it ends even if this program crashes.
  Arguments command{"env", "TMPDIR=" + shared_.path(""), "setpriv", "--pdeathsig", "TERM", kernel};
  command.insert(command.end(), {"mem=64M", "quiet", "rootfstype=hostfs", "ro", "con=null",
                                 "con0=null,fd:1", "ssl=null", "uml_dir=" + shared_.path("")});
  {
    // The kernel inherits these copies.
    std::vector<Descriptor> inherited;
    inherited.emplace_back(dup(Descriptor(ends[1]).get()));
    for (const Pty& line : lines_) inherited.emplace_back(dup(line.device_descriptor()));
    for (size_t i = 0; i < inherited.size(); ++i) {
      command.push_back(fmt::format("ssl{}=fd:{}", i, inherited[i].get()));
    }
    command.push_back(
        fmt::format(R"(packages="{0}" shared="{1}" init="{0}/bin/busybox" -- sh "{2}")", packages,
                    shared_.path(""), source_path("tests/generator/peers/guest-init")));
    kernel_ = std::make_unique<Process>(command);
  }
  if (!await_answer()) throw std::runtime_error("User-Mode Linux did not boot: " + halt());
}

Guest::~Guest() {
  halt();
}

// SIGKILL would leave the kernel's helper processes behind.
std::string Guest::halt() {
  if (!kernel_) return {};
  kernel_->signal(SIGTERM);
  const Outcome outcome = kernel_->wait();
  kernel_.reset();
  return outcome.out + outcome.err;
}

Guest::Line Guest::take_line() {
  const std::string& port = lines_.at(lines_used_).path();
  const std::string device = fmt::format("/dev/ttyS{}", ++lines_used_);
  // The line must not echo before or after pppd has it. It stays open, because the guest's last
  // close throws away what the host has not read.
  run(fmt::format("exec 4<>{}; stty raw -echo <&4", device));
  return {port, device};
}

std::string Guest::run(const std::string& command) {
  const std::string line = command + '\n';
  if (send(commands_.get(), line.data(), line.size(), MSG_NOSIGNAL) < 0 || !await_answer()) {
    throw std::runtime_error("the guest did not finish: " + command + '\n' + halt());
  }
  return read_file(shared_.path("output"));
}

bool Guest::await_answer() const {
  pollfd watched{commands_.get(), POLLIN};
  char answer = 0;
  return poll(&watched, 1, 60'000) > 0 && read(commands_.get(), &answer, 1) == 1;
}

const std::string& obstacle_to_guest() {
  static const std::string obstacle = []() -> std::string {
    try {
      Guest::with_free_line();
      return {};
    } catch (const std::exception& error) {
      return error.what();
    }
  }();
  return obstacle;
}

}  // namespace lowlink::test
