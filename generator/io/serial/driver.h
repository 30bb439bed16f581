#pragma once

// What Linux's serial drivers do and do not tell. Most accept any setting and read it back
// unchanged, so it has to be worked out from the driver's name.

#include <optional>
#include <string>
#include <vector>

#include "generator/io/serial/line_settings.h"

namespace lowlink::serial {

struct Driver {
  enum class Kind : uint8_t {
    other,
    pseudo_terminal,
    uart_16550,
    other_uart,
    ftdi,
    ch340,
    cp210x,
    cdc_acm,
    usb_modem,
  };

  Kind kind = Kind::other;
  int baud_base = 0;            // the clock that TIOCGSERIAL gives
  std::pair<int, int> release;  // of Linux

  bool obeys_cts() const;
  // Whether tcdrain() also waits for the chip's own buffer.
  bool sees_chip_empty() const;
  // Whether TIOCOUTQ counts each busy USB buffer as full.
  bool overcounts_queue() const { return kind == Kind::cdc_acm; }
  // cp210x answers with zeros unless INPCK is set, and INPCK replaces damaged octets.
  bool counts_errors() const { return kind != Kind::cp210x; }
};

// Of an open port.
Driver driver_of(int descriptor);

// The rate on the wire, given the one that the driver reads back. Nothing if the driver gives the
// chip a divisor that it does not have.
std::optional<double> actual_baud(const Driver& driver, int read_back);

// Where the port will not do what `settings` ask, though it has accepted them.
std::vector<std::string> warnings_about(const std::string& port, const Driver& driver,
                                        const LineSettings& settings, std::optional<double> baud);

}  // namespace lowlink::serial
