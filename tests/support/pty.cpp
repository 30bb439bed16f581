#include "tests/support/pty.h"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <stdexcept>
#include <utility>

namespace lowlink::test {

Pty::Pty() : device_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
  if (device_ < 0 || unlockpt(device_) != 0) throw std::runtime_error("cannot make a pty");
  path_ = ptsname(device_);
  port_ = open(path_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC);
  termios settings{};
  tcgetattr(port_, &settings);
  cfmakeraw(&settings);
  tcsetattr(port_, TCSANOW, &settings);
}

Pty::~Pty() {
  unplug();
  close(port_);
}

void Pty::unplug() {
  if (device_ >= 0) close(std::exchange(device_, -1));
}

void Pty::write(ByteView octets) const {
  while (!octets.empty()) {
    const ssize_t length = ::write(device_, octets.data(), octets.size());
    if (length < 0) throw std::runtime_error("cannot write to a pty");
    octets = octets.subspan(length);
  }
}

Bytes Pty::read(size_t length, std::chrono::milliseconds patience) const {
  Bytes octets;
  std::array<uint8_t, 4096> buffer{};
  pollfd watched{device_, POLLIN};
  while (octets.size() < length && poll(&watched, 1, static_cast<int>(patience.count())) > 0) {
    const ssize_t got =
        ::read(device_, buffer.data(), std::min(buffer.size(), length - octets.size()));
    if (got <= 0) break;
    append(octets, ByteView(buffer).first(got));
  }
  return octets;
}

}  // namespace lowlink::test
