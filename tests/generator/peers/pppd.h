#pragma once

#include "tests/generator/peers/guest.h"

namespace lowlink::test {

// A real pppd on a serial line of the guest. It listens by the time that the constructor returns.
class Pppd {
 public:
  // `options` are words of pppd's command line. `secrets` serve both PAP and CHAP.
  explicit Pppd(const std::string& options, const std::string& secrets = {});
  ~Pppd();
  Pppd(const Pppd&) = delete;
  Pppd& operator=(const Pppd&) = delete;

  // The host's end of the line.
  const std::string& port() const { return line_.port; }
  // The debug log so far.
  std::string log() const;
  // Throws if the log does not hold `text` in 30 seconds.
  void await_log(const std::string& text) const;
  // Runs a line of busybox sh beside pppd, and returns its output.
  std::string run(const std::string& command) const { return guest_->run(command); }

 private:
  std::shared_ptr<Guest> guest_;
  Guest::Line line_;
};

}  // namespace lowlink::test
