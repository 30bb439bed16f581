#pragma once

#include <array>
#include <memory>

#include "generator/io/descriptor.h"
#include "tests/support/process.h"
#include "tests/support/pty.h"

namespace lowlink::test {

// User-Mode Linux with PPP in its kernel, serial lines, and no network device.
class Guest {
 public:
  struct Line {
    std::string port;    // on the host
    std::string device;  // in the guest
  };

  // The guest's name for the folder that it shares with the host.
  static constexpr const char* folder = "/dev/host";

  // All tests share one boot, until its lines are used up. Throws if the guest does not boot.
  static std::shared_ptr<Guest> with_free_line();

  Guest();
  ~Guest();
  Guest(const Guest&) = delete;
  Guest& operator=(const Guest&) = delete;

  // A line is used once, so that no test sees the octets of another.
  Line take_line();
  // Runs one line of busybox sh, and returns its output. Throws if the guest does not answer.
  std::string run(const std::string& command);
  const ScratchDir& shared() const { return shared_; }

 private:
  bool await_answer() const;
  std::string halt();

  ScratchDir shared_;
  std::array<Pty, 18> lines_;  // the guest fails to open a 21st
  size_t lines_used_ = 0;
  Descriptor commands_;
  std::unique_ptr<Process> kernel_;
};

// Why this machine cannot boot the guest. Empty if it can.
const std::string& obstacle_to_guest();

}  // namespace lowlink::test
