#include "generator/io/serial/port.h"

#include <asm/termbits.h>
#include <grp.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <QCoreApplication>
#include <QEventLoop>
#include <QSerialPort>
#include <filesystem>

namespace lowlink::serial {
namespace {

constexpr size_t read_size = 4096;

// QSerialPort wants an event dispatcher in its thread, though no loop need run.
void provide_event_dispatcher() {
  if (QCoreApplication::instance() == nullptr) {
    static std::string name = "lowlink";
    static int count = 1;
    static std::array<char*, 2> words{name.data(), nullptr};
    // Never destroyed: the thread that makes it may be gone before the program ends.
    [[maybe_unused]] static const auto* application = new QCoreApplication(count, words.data());
  }
  const QEventLoop loop;
}

// Through any link, so that two names for one port take one lock.
std::string device_of(const std::string& name) {
  std::error_code error;
  for (const std::string& path : {name, "/dev/" + name}) {
    const std::filesystem::path device = std::filesystem::canonical(path, error);
    if (!error && !name.empty()) return device;
  }
  fail("there is no port {}: is the adapter plugged in? 'lowlink ports' lists the ports", name);
}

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

// In the order of our own enumerations.
constexpr std::array qt_parities{QSerialPort::NoParity, QSerialPort::EvenParity,
                                 QSerialPort::OddParity, QSerialPort::MarkParity,
                                 QSerialPort::SpaceParity};
constexpr std::array qt_flow_controls{QSerialPort::NoFlowControl, QSerialPort::HardwareControl,
                                      QSerialPort::SoftwareControl};

}  // namespace

Port::Port(const std::string& name, const LineSettings& settings)
    : name_(name), buffer_(read_size) {
  if (settings.rts && settings.flow_control == FlowControl::rts_cts) {
    fail<UsageError>("RTS cannot be set while it is used for flow control");
  }
  const std::string device = device_of(name);
  struct stat status {};
  if (stat(device.c_str(), &status) != 0) fail_with_errno("open", name);
  if (!S_ISCHR(status.st_mode)) fail("{} is not a serial port; 'lowlink ports' lists them", name);
  if (access(device.c_str(), R_OK | W_OK) != 0) fail_as_forbidden(name, status);
  is_pseudo_terminal_ = major(status.st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT;

  provide_event_dispatcher();
  port_ = std::make_unique<QSerialPort>(QString::fromStdString(device));
  if (port_->open(QIODevice::ReadWrite)) {
    descriptor_ = port_->handle();
    configure(settings);
    errors_before_ = error_counts().value_or(ErrorCounts{});
  } else if (port_->error() == QSerialPort::PermissionError) {
    fail(
        "{0} is busy: close the terminal, pppd or ModemManager that has it open; 'fuser -v {0}' "
        "names the program",
        name);
  } else {
    fail("cannot open {} as a serial port: {}", name, port_->errorString().toStdString());
  }
}

Port::~Port() = default;

// A driver may accept a setting and keep another, so each is read back.
void Port::configure(const LineSettings& settings) {
  termios2 now{};
  const auto took = [&](bool accepted) {
    return accepted && ioctl(descriptor_, TCGETS2, &now) == 0;
  };
  const auto has = [&](tcflag_t flag) { return (now.c_cflag & flag) != 0; };
  const auto require = [&](bool held, std::string_view setting, const auto& value) {
    if (held) return;
    fail("{} refuses the setting --{} {}{}", name_, setting, value,
         is_pseudo_terminal_ ? ", as any pseudo-terminal does" : "");
  };
  const auto near = [&](double baud) { return std::abs(baud / settings.baud - 1) < 0.03; };
  constexpr std::array<tcflag_t, 4> sizes{CS5, CS6, CS7, CS8};

  require(took(port_->setBaudRate(settings.baud)) && near(now.c_ospeed), "baud", settings.baud);
  require(took(port_->setDataBits(static_cast<QSerialPort::DataBits>(settings.data_bits))) &&
              (now.c_cflag & CSIZE) == sizes.at(settings.data_bits - 5),
          "data-bits", settings.data_bits);
  require(took(port_->setParity(qt_parities.at(static_cast<size_t>(settings.parity)))) &&
              has(PARENB) == (settings.parity != Parity::none) &&
              has(CMSPAR) == (settings.parity >= Parity::mark),
          "parity", name_in(parity_names, settings.parity));
  require(took(port_->setStopBits(static_cast<QSerialPort::StopBits>(settings.stop_bits))) &&
              has(CSTOPB) == (settings.stop_bits == 2),
          "stop-bits", settings.stop_bits);
  require(took(port_->setFlowControl(
              qt_flow_controls.at(static_cast<size_t>(settings.flow_control)))) &&
              has(CRTSCTS) == (settings.flow_control == FlowControl::rts_cts),
          "flow", name_in(flow_control_names, settings.flow_control));
  if (settings.dtr)
    require(port_->setDataTerminalReady(*settings.dtr), "dtr", *settings.dtr ? "on" : "off");
  if (settings.rts)
    require(port_->setRequestToSend(*settings.rts), "rts", *settings.rts ? "on" : "off");
}

void Port::fail_as_gone() const {
  fail<LineError>("{} is gone: the adapter was unplugged, or the other end was closed", name_);
}

size_t Port::write(ByteView octets) {
  const ssize_t length = ::write(descriptor_, octets.data(), octets.size());
  if (length < 0 && errno != EAGAIN && errno != EINTR) fail_as_gone();
  return std::max<ssize_t>(length, 0);
}

ByteView Port::read() {
  const ssize_t length = ::read(descriptor_, buffer_.data(), buffer_.size());
  if (length < 0 && errno != EAGAIN && errno != EINTR) fail_as_gone();
  return ByteView(buffer_).first(std::max<ssize_t>(length, 0));
}

size_t Port::queued() {
  if (int count = 0; ioctl(descriptor_, TIOCOUTQ, &count) == 0) queued_ = count;
  return queued_;
}

std::optional<ErrorCounts> Port::error_counts() {
  serial_icounter_struct now{};
  if (ioctl(descriptor_, TIOCGICOUNT, &now) != 0) return std::nullopt;
  const ErrorCounts& before = errors_before_;
  return ErrorCounts{name_, now.parity - before.parity, now.frame - before.framing,
                     now.overrun + now.buf_overrun - before.overrun, now.brk - before.breaks};
}

void Port::discard_queue() {
  // Closing would wait for it. On a pseudo-terminal a flush would take back what was delivered.
  if (queued() > 0) ioctl(descriptor_, TCFLSH, TCOFLUSH);
}

}  // namespace lowlink::serial
