#pragma once

#include <memory>

#include "core/base/bytes.h"
#include "generator/io/error.h"
#include "generator/io/serial/error_counts.h"
#include "generator/io/serial/line_settings.h"

class QSerialPort;

namespace lowlink::serial {

// The line failed while in use: an adapter was unplugged, or its peer takes nothing more.
class LineError : public Error {
 public:
  using Error::Error;
};

// An open port, for the thread that opened it. No call waits.
//
// QSerialPort opens, locks and configures it. Octets go through its descriptor, because
// QSerialPort's own buffer would hide when they leave, and how many.
class Port {
 public:
  // Throws Error with the remedy, or with the name of the setting that was refused.
  Port(const std::string& name, const LineSettings& settings);
  ~Port();

  // Returns how many octets the driver took.
  size_t write(ByteView octets);
  // What has arrived. The view lasts until the next call.
  ByteView read();
  // Octets that the driver has taken and not sent. Once the port is gone, the last count known.
  size_t queued();
  void discard_queue();
  // Since the port was opened. Nothing if the driver does not count.
  std::optional<ErrorCounts> error_counts();

  [[noreturn]] void fail_as_gone() const;

  const std::string& name() const { return name_; }
  int descriptor() const { return descriptor_; }
  bool is_pseudo_terminal() const { return is_pseudo_terminal_; }

 private:
  void configure(const LineSettings& settings);

  std::string name_;
  std::unique_ptr<QSerialPort> port_;
  int descriptor_ = -1;
  bool is_pseudo_terminal_ = false;
  size_t queued_ = 0;
  ErrorCounts errors_before_;
  Bytes buffer_;
};

}  // namespace lowlink::serial
