#include "generator/io/serial/port.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include "generator/io/files/folder.h"
#include "generator/io/serial/interrupter.h"

namespace lowlink::serial {
namespace {

constexpr size_t read_size = 4096;
constexpr std::chrono::milliseconds longest_call(25);

[[noreturn]] void fail_as_forbidden(const std::string& name, const struct stat& status) {
  const group* owner = getgrgid(status.st_gid);
  if (owner == nullptr || status.st_gid == 0 || (status.st_mode & S_IRGRP) == 0) {
    fail(
        "permission to open {} is denied: have its owner or root give you access to it, as the "
        "group dialout has to most ports",
        name);
  }
  fail("permission to open {} is denied: run 'sudo usermod -aG {} $USER', and log in again", name,
       owner->gr_name);
}

// Through any link, so that two names for one port take one lock.
std::string usable_device(const std::string& name, const LineSettings& settings) {
  if (settings.rts && settings.flow_control == FlowControl::rts_cts) {
    fail<UsageError>("RTS cannot be set while it is used for flow control");
  }
  std::string device = without_links(name);
  if (device.empty() && !name.empty()) device = without_links("/dev/" + name);
  if (device.empty()) {
    fail("there is no port {}: is the adapter plugged in? 'lowlink ports' lists the ports", name);
  }
  struct stat status {};
  if (stat(device.c_str(), &status) != 0) fail_with_errno("open", name);
  if (!S_ISCHR(status.st_mode)) fail("{} is not a serial port; 'lowlink ports' lists them", name);
  if (access(device.c_str(), R_OK | W_OK) != 0) fail_as_forbidden(name, status);
  return device;
}

Descriptor open_alone(const std::string& name, const std::string& device) {
  Descriptor port(open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (!port && errno == EBUSY) fail_as_busy(name);
  if (!port) fail_with_errno("open", name + " as a serial port");
  if (flock(port.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) fail_as_busy(name);
  // A pppd without its option "lock" shows only in the line discipline, where 0 is the plain one.
  int discipline = 0;
  if (ioctl(port.get(), TIOCGETD, &discipline) == 0 && discipline != 0) fail_as_busy(name);
  // Root can open a port that another has made exclusive. On a pseudo-terminal the mark outlives a
  // program that was killed, and so means nothing.
  int exclusive = 0;
  if (ioctl(port.get(), TIOCGEXCL, &exclusive) == 0 && exclusive != 0 &&
      driver_of(port.get()).kind != Driver::Kind::pseudo_terminal) {
    fail_as_busy(name);
  }
  return port;
}

std::optional<ErrorCounts> errors_since(const ErrorCounts& start, int descriptor) {
  serial_icounter_struct now{};
  if (ioctl(descriptor, TIOCGICOUNT, &now) != 0) return std::nullopt;
  return ErrorCounts{start.port, now.parity - start.parity, now.frame - start.framing,
                     now.overrun - start.overrun + now.buf_overrun, now.brk - start.breaks};
}

}  // namespace

Port::Port(const std::string& name, const LineSettings& settings)
    : name_(name),
      device_(usable_device(name, settings)),
      lock_(name, device_),
      descriptor_(open_alone(name, device_)),
      buffer_(read_size) {
  const int read_back =
      configuration_.emplace(name, descriptor()).apply(settings, driver_of(descriptor()));
  // Asked again, since some UARTs change their clock with the baud rate.
  driver_ = driver_of(descriptor());
  const std::optional<double> baud = actual_baud(driver_, read_back);
  warnings_ = warnings_about(name, driver_, settings, baud);
  octet_time_ = std::chrono::round<std::chrono::nanoseconds>(
      settings.octet_time() * (settings.baud / baud.value_or(read_back)));
  if (driver_.counts_errors()) errors_at_start_ = errors_since({name}, descriptor());
  ioctl(descriptor(), TIOCEXCL);
}

Port::~Port() {
  // Only a UART's driver can flush. On a pseudo-terminal it would take back what was delivered.
  if (queued() > 0) ioctl(descriptor(), TCFLSH, TCOFLUSH);
  const bool is_silent = !may_be_sending_ || (driver_.sees_chip_empty() && has_drained());
  if (configuration_ && is_silent) configuration_->restore_line();
  configuration_.reset();
  ioctl(descriptor(), TIOCNXCL);
  // A USB driver would wait 30 s for a peer that has paused it. Interrupted, it drops its queue.
  const Interrupter deadline(longest_call);
  descriptor_ = Descriptor();
}

void Port::fail_as_gone() const {
  fail<LineError>("{} is gone: the adapter was unplugged, or the other end was closed", name_);
}

size_t Port::write(ByteView octets) {
  const ssize_t length = ::write(descriptor(), octets.data(), octets.size());
  if (length < 0 && errno != EAGAIN && errno != EINTR) fail_as_gone();
  may_be_sending_ = may_be_sending_ || length > 0;
  return std::max<ssize_t>(length, 0);
}

ByteView Port::read() {
  const ssize_t length = ::read(descriptor(), buffer_.data(), buffer_.size());
  if (length < 0 && errno != EAGAIN && errno != EINTR) fail_as_gone();
  if (length > 0) error_counts();  // they cannot be asked for once the adapter is unplugged
  return ByteView(buffer_).first(std::max<ssize_t>(length, 0));
}

size_t Port::queued() {
  if (int count = 0; ioctl(descriptor(), TIOCOUTQ, &count) == 0) queued_ = count;
  return queued_;
}

bool Port::has_drained() {
  if (queued() > 0) return false;
  if (!may_be_sending_ || is_pseudo_terminal()) return true;
  const Interrupter deadline(longest_call);
  if (ioctl(descriptor(), TCSBRK, 1) != 0) return false;  // this is tcdrain()
  may_be_sending_ = !driver_.sees_chip_empty();
  return true;
}

std::optional<ErrorCounts> Port::error_counts() {
  if (!errors_at_start_) return std::nullopt;
  if (auto now = errors_since(*errors_at_start_, descriptor())) errors_ = std::move(now);
  return errors_;
}

}  // namespace lowlink::serial
