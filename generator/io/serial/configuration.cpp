#include "generator/io/serial/configuration.h"

#include <asm/termbits.h>
#include <linux/serial.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cmath>

#include "generator/io/error.h"

namespace lowlink::serial {
namespace {

// Programs such as stty understand only these codes, so BOTHER is for the other rates.
constexpr auto baud_codes = std::to_array<std::pair<int, tcflag_t>>({
    {50, B50},           {75, B75},           {110, B110},         {134, B134},
    {150, B150},         {200, B200},         {300, B300},         {600, B600},
    {1200, B1200},       {1800, B1800},       {2400, B2400},       {4800, B4800},
    {9600, B9600},       {19200, B19200},     {38400, B38400},     {57600, B57600},
    {115200, B115200},   {230400, B230400},   {460800, B460800},   {500000, B500000},
    {576000, B576000},   {921600, B921600},   {1000000, B1000000}, {1152000, B1152000},
    {1500000, B1500000}, {2000000, B2000000},
});

constexpr std::array<tcflag_t, 4> size_flags{CS5, CS6, CS7, CS8};
// In the order of Parity.
constexpr std::array<tcflag_t, 5> parity_flags{0, PARENB, PARENB | PARODD, PARENB | CMSPAR | PARODD,
                                               PARENB | CMSPAR};
// A driver that reads back a rate this far off has put another in its place.
constexpr double refused_baud_error = 0.03;

// Raw octets both ways. INPCK stays off, or a damaged octet would arrive as 00. HUPCL stays as it
// is, so that 'stty -hupcl' keeps DTR up between runs.
termios2 termios_for(const LineSettings& settings, termios2 line) {
  const auto code = std::ranges::find(baud_codes, settings.baud, &std::pair<int, tcflag_t>::first);
  line.c_iflag = settings.flow_control == FlowControl::xon_xoff ? IXON | IXOFF : 0;
  line.c_oflag = line.c_lflag = 0;
  line.c_cflag = (line.c_cflag & HUPCL) | CLOCAL | CREAD |
                 (code == baud_codes.end() ? BOTHER : code->second) |
                 size_flags.at(settings.data_bits - 5) |
                 parity_flags.at(static_cast<size_t>(settings.parity)) |
                 (settings.stop_bits == 2 ? CSTOPB : 0) |
                 (settings.flow_control == FlowControl::rts_cts ? CRTSCTS : 0);
  line.c_ispeed = line.c_ospeed = settings.baud;
  line.c_cc[VMIN] = line.c_cc[VTIME] = 0;
  line.c_cc[VSTART] = 0x11;
  line.c_cc[VSTOP] = 0x13;
  return line;
}

}  // namespace

Configuration::Configuration(std::string name, int descriptor)
    : name_(std::move(name)), descriptor_(descriptor), before_(std::make_unique<termios2>()) {
  if (ioctl(descriptor_, TCGETS2, before_.get()) != 0) {
    fail_with_errno("open", name_ + " as a serial port");
  }
}

Configuration::~Configuration() {
  serial_struct info{};
  if (!flags_before_ || ioctl(descriptor_, TIOCGSERIAL, &info) != 0) return;
  info.flags = *flags_before_;
  ioctl(descriptor_, TIOCSSERIAL, &info);
}

int Configuration::apply(const LineSettings& settings, const Driver& driver) {
  set_driver_flags(driver);
  // All at once, so that the line passes through no other speed.
  const termios2 wanted = termios_for(settings, *before_);
  termios2 now{};
  if (ioctl(descriptor_, TCSETS2, &wanted) != 0 || ioctl(descriptor_, TCGETS2, &now) != 0) {
    fail_with_errno("set up", name_);
  }
  const auto require = [&](bool held, std::string_view setting, const auto& value) {
    if (held) return;
    restore_line();
    fail("{} refuses the setting --{} {}{}", name_, setting, value,
         driver.kind == Driver::Kind::pseudo_terminal ? ", as any pseudo-terminal does" : "");
  };
  const auto kept = [&](tcflag_t flags) { return ((now.c_cflag ^ wanted.c_cflag) & flags) == 0; };
  require(std::abs(1.0 * now.c_ospeed / settings.baud - 1) < refused_baud_error, "baud",
          settings.baud);
  require(kept(CSIZE), "data-bits", settings.data_bits);
  require(kept(PARENB | PARODD | CMSPAR), "parity", name_in(parity_names, settings.parity));
  require(kept(CSTOPB), "stop-bits", settings.stop_bits);
  require(kept(CRTSCTS), "flow", name_in(flow_control_names, settings.flow_control));

  // DTR off while RTS is on resets an ESP32. Raising first and then lowering, each in one call,
  // never passes through that state unless it was asked for.
  for (const bool level : {true, false}) {
    require(set_modem_lines(settings, level), settings.dtr == level ? "dtr" : "rts",
            level ? "on" : "off");
  }
  // Flow control would raise RTS again, just before the port is closed.
  if (settings.dtr || settings.rts) before_->c_cflag &= ~CRTSCTS;
  return static_cast<int>(now.c_ospeed);
}

void Configuration::restore_line() {
  // Speed 0 means "hang up", for which cdc-acm lowers DTR alone.
  if ((before_->c_cflag & CBAUD) != B0) ioctl(descriptor_, TCSETS2, before_.get());
}

// An FTDI holds input back for 16 ms unless it is asked for low latency. And setserial may have
// made 38400 baud stand for another rate.
void Configuration::set_driver_flags(const Driver& driver) {
  serial_struct info{};
  if (ioctl(descriptor_, TIOCGSERIAL, &info) != 0) return;
  const int before = info.flags;
  info.flags &= ~ASYNC_SPD_MASK;
  if (driver.kind == Driver::Kind::ftdi) info.flags |= ASYNC_LOW_LATENCY;
  if (info.flags != before && ioctl(descriptor_, TIOCSSERIAL, &info) == 0) flags_before_ = before;
}

bool Configuration::set_modem_lines(const LineSettings& settings, bool level) {
  const int lines =
      (settings.dtr == level ? TIOCM_DTR : 0) | (settings.rts == level ? TIOCM_RTS : 0);
  return lines == 0 || ioctl(descriptor_, level ? TIOCMBIS : TIOCMBIC, &lines) == 0;
}

}  // namespace lowlink::serial
