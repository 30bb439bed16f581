#pragma once

// The USB device that this program is, through FunctionFS.

#include <linux/usb/ch9.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace lowlink::test {

inline constexpr size_t usb_packet_size = 64;

class Gadget {
 public:
  // Gets a request, with the host's data or with zeros to be replaced by the answer.
  using Handler = std::function<void(const usb_ctrlrequest& request, std::vector<uint8_t>& data)>;

  // `folder` is where FunctionFS is mounted. There is a bulk endpoint each way, and an interrupt
  // endpoint, which `is_acm` puts in an interface of its own.
  Gadget(const std::string& folder, bool is_acm);

  [[noreturn]] void serve_requests(const Handler& handle) const;
  // Each waits for the host.
  std::vector<uint8_t> receive() const;
  void send(const std::vector<uint8_t>& packet) const;

 private:
  int control_ = -1;
  int to_host_ = -1;
  int from_host_ = -1;
};

}  // namespace lowlink::test
