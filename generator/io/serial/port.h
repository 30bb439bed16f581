#pragma once

#include "core/base/bytes.h"
#include "generator/io/error.h"
#include "generator/io/serial/configuration.h"
#include "generator/io/serial/error_counts.h"
#include "generator/io/serial/port_lock.h"

namespace lowlink::serial {

// The line failed while in use: an adapter was unplugged, or its peer takes nothing more.
class LineError : public Error {
 public:
  using Error::Error;
};

// An open and locked port. No call waits for longer than 25 ms, and neither does closing it.
//
// It does without QSerialPort, which deletes pppd's lock file when it opens a port, and puts the
// old baud rate back while a chip is still sending.
class Port {
 public:
  // Throws Error with the remedy, or with the name of the setting that was refused.
  Port(const std::string& name, const LineSettings& settings);
  // Drops what the driver holds. The old settings come back only if the chip is known to be empty.
  ~Port();
  Port(const Port&) = delete;
  Port& operator=(const Port&) = delete;

  // Returns how many octets the driver took.
  size_t write(ByteView octets);
  // What has arrived. The view lasts until the next call.
  ByteView read();
  // The driver's count of octets that it has not given to the chip. Once the port is gone, the last
  // count known.
  size_t queued();
  // Whether the driver is empty, and the chip too if the driver can see that.
  bool has_drained();
  // Since the port was opened. Nothing if the driver does not count.
  std::optional<ErrorCounts> error_counts();

  [[noreturn]] void fail_as_gone() const;

  const std::string& name() const { return name_; }
  int descriptor() const { return descriptor_.get(); }
  const Driver& driver() const { return driver_; }
  bool is_pseudo_terminal() const { return driver_.kind == Driver::Kind::pseudo_terminal; }
  // At the baud rate that the port really has.
  std::chrono::nanoseconds octet_time() const { return octet_time_; }
  // Of settings that the port took and does not follow.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::string name_;
  std::string device_;
  PortLock lock_;
  Descriptor descriptor_;
  std::optional<Configuration> configuration_;
  Driver driver_;
  std::chrono::nanoseconds octet_time_{};
  std::vector<std::string> warnings_;
  size_t queued_ = 0;
  bool may_be_sending_ = false;
  std::optional<ErrorCounts> errors_at_start_;
  std::optional<ErrorCounts> errors_;
  Bytes buffer_;
};

}  // namespace lowlink::serial
