#include "generator/io/serial/driver.h"

#include <linux/major.h>
#include <linux/serial.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/utsname.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "generator/io/files/folder.h"
#include "generator/io/text/scanner.h"

namespace lowlink::serial {
namespace {

using Kind = Driver::Kind;

// By their names in sysfs.
constexpr auto usb_drivers = std::to_array<Named<Kind>>({
    {"ftdi_sio", Kind::ftdi},
    {"ch341-uart", Kind::ch340},
    {"cp210x", Kind::cp210x},
    {"cdc_acm", Kind::cdc_acm},
    {"option1", Kind::usb_modem},
    {"qcserial", Kind::usb_modem},
    {"sierra", Kind::usb_modem},
});

constexpr std::pair ch340_obeys_cts_from{6, 14};
// The two ends of a line may differ by about 4 %, and each end gets half of that.
constexpr double tolerable_baud_error = 0.02;

std::pair<int, int> linux_release() {
  utsname system{};
  uname(&system);
  Scanner text(system.release);
  const int first = text.number().value_or(0);
  text.eat(".");
  return {first, text.number().value_or(0)};
}

// UARTs inside a system on a chip call themselves 16550 too, but may have a fractional divisor.
// Those have no need of a crystal made for baud rates.
bool is_plain_16550(const serial_struct& info) {
  constexpr int pc_baud_base = 115'200;
  return info.type >= PORT_8250 && info.type <= PORT_16750 && info.baud_base > 0 &&
         info.baud_base % pc_baud_base == 0;
}

// A whole divisor. A rate above the base is taken only by chips with a mode for it.
double baud_of_16550(double base, int baud) {
  return baud > 1.5 * base ? baud : base / std::round(base / baud);
}

// The divisor has 14 bits and a fraction in eighths. Below 2, only 1 and 1.5 exist.
std::optional<double> baud_of_ftdi(int baud_base, int baud) {
  constexpr int full_speed_base = 24'000'000, high_speed_base = 60'000'000;
  if (baud_base != full_speed_base && baud_base != high_speed_base) return baud;
  const double fastest = baud_base == high_speed_base && baud >= 1200 ? 12e6 : 3e6;
  const double divisor = std::round(8 * fastest / baud) / 8;
  const bool exists = divisor == 1 || divisor == 1.5 || (divisor >= 2 && divisor < (1 << 14));
  return exists ? std::optional(fastest / divisor) : std::nullopt;
}

// The fastest clock whose divisor fits in an octet, and then the nearer of two rates.
double baud_of_ch340(int baud) {
  constexpr double crystal = 48e6;
  const double wanted = std::clamp(baud, 46, 3'000'000);
  double clock = 0;
  for (const int prescaler : {4, 8, 32, 64, 256, 512, 2048, 4096}) {
    clock = crystal / prescaler;
    const double least_divisor = prescaler == 4 ? 9 : 2;
    if (clock / wanted >= least_divisor && clock / wanted < 256) break;
  }
  const double divisor = std::floor(clock / wanted);
  const double above = clock / divisor, below = clock / (divisor + 1);
  return above - wanted < wanted - below ? above : below;
}

}  // namespace

bool Driver::obeys_cts() const {
  if (kind == Kind::ch340) return release >= ch340_obeys_cts_from;
  return kind != Kind::cdc_acm && kind != Kind::usb_modem;
}

bool Driver::sees_chip_empty() const {
  return kind == Kind::pseudo_terminal || kind == Kind::uart_16550 || kind == Kind::other_uart ||
         kind == Kind::ftdi || kind == Kind::cp210x;
}

Driver driver_of(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) return {};
  if (major(status.st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT) {
    return {Kind::pseudo_terminal};
  }
  serial_struct info{};
  if (ioctl(descriptor, TIOCGSERIAL, &info) != 0) info = {};
  const std::string folder =
      fmt::format("/sys/dev/char/{}:{}", major(status.st_rdev), minor(status.st_rdev));
  const std::string link = target_of_link(folder + "/device/driver");
  const std::string name = link.substr(link.rfind('/') + 1);
  Kind kind = find_in(usb_drivers, name).value_or(Kind::other);
  if (!without_links(folder + "/uartclk").empty()) {
    kind = is_plain_16550(info) ? Kind::uart_16550 : Kind::other_uart;
  }
  return {kind, info.baud_base, linux_release()};
}

std::optional<double> actual_baud(const Driver& driver, int read_back) {
  switch (driver.kind) {
    case Kind::uart_16550: return baud_of_16550(driver.baud_base, read_back);
    case Kind::ftdi: return baud_of_ftdi(driver.baud_base, read_back);
    case Kind::ch340: return baud_of_ch340(read_back);
    default: return read_back;  // cp210x and pl2303 read back what they chose
  }
}

std::vector<std::string> warnings_about(const std::string& port, const Driver& driver,
                                        const LineSettings& settings, std::optional<double> baud) {
  std::vector<std::string> warnings;
  if (!baud) {
    warnings.push_back(
        fmt::format("{} accepts {} baud, but its chip has no such rate. Choose another baud rate",
                    port, settings.baud));
  } else if (const double error = *baud / settings.baud - 1;
             std::abs(error) > tolerable_baud_error) {
    warnings.push_back(fmt::format(
        "{} runs at {:.0f} baud, which is {:.1f} % {} {}. Octets may be damaged: "
        "choose another baud rate, or another adapter",
        port, *baud, 100 * std::abs(error), error > 0 ? "above" : "below", settings.baud));
  }
  if (settings.flow_control == FlowControl::rts_cts && !driver.obeys_cts()) {
    warnings.push_back(fmt::format(
        "{} accepts RTS/CTS flow control, but its driver does nothing with it{}", port,
        driver.kind == Kind::ch340 ? " before Linux 6.14. The device cannot pause the sending"
                                   : ". Only the device's own firmware can pause the sending"));
  }
  return warnings;
}

}  // namespace lowlink::serial
