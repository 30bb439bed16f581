#pragma once

#include <chrono>
#include <string>

#include "core/base/bytes.h"

namespace lowlink::test {

// A pseudo-terminal. The program under test opens path() as its port, and the test is the device.
class Pty {
 public:
  Pty();
  ~Pty();
  Pty(const Pty&) = delete;
  Pty& operator=(const Pty&) = delete;

  const std::string& path() const { return path_; }
  int device_descriptor() const { return device_; }

  void write(ByteView octets) const;
  // Fewer than `length` octets only if none comes for `patience`.
  Bytes read(size_t length, std::chrono::milliseconds patience = std::chrono::seconds(20)) const;
  // All that is there, for when the sender has ended.
  Bytes read_rest() const { return read(SIZE_MAX, std::chrono::milliseconds(200)); }
  void unplug();

 private:
  int device_ = -1;
  int port_ = -1;  // held open, so that the line stays up between its users
  std::string path_;
};

}  // namespace lowlink::test
