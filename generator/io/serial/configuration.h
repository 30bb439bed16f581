#pragma once

#include <memory>

#include "generator/io/serial/driver.h"

struct termios2;

namespace lowlink::serial {

// Gives an open port its settings, and keeps those that it had.
class Configuration {
 public:
  // Throws Error if `descriptor` is no terminal. It must outlive this.
  Configuration(std::string name, int descriptor);
  // Puts the driver's flags back, but not the settings of the line.
  ~Configuration();
  Configuration(const Configuration&) = delete;
  Configuration& operator=(const Configuration&) = delete;

  // Returns the baud rate that the driver reads back. Throws Error with the name of a setting that
  // was refused.
  int apply(const LineSettings& settings, const Driver& driver);
  // Whatever the chip still holds would leave at the old baud rate.
  void restore_line();

 private:
  void set_driver_flags(const Driver& driver);
  bool set_modem_lines(const LineSettings& settings, bool level);

  std::string name_;
  int descriptor_;
  std::unique_ptr<termios2> before_;  // its header cannot be used beside <termios.h>
  std::optional<int> flags_before_;
};

}  // namespace lowlink::serial
