#include "tests/drivers/gadget.h"

#include <fcntl.h>
#include <linux/usb/functionfs.h>
#include <unistd.h>

#include <cstdio>

namespace lowlink::test {
namespace {

using Octets = std::vector<uint8_t>;

void require(bool holds, const char* step) {
  if (holds) return;
  perror(step);
  _exit(1);
}

// A header of little-endian words, whose second is the whole length, and then `body`.
void write_block(int descriptor, std::vector<uint32_t> header, const Octets& body) {
  header.at(1) = 4 * header.size() + body.size();
  Octets block;
  for (const uint32_t word : header) {
    for (int shift = 0; shift < 32; shift += 8) block.push_back(word >> shift);
  }
  block.insert(block.end(), body.begin(), body.end());
  require(write(descriptor, block.data(), block.size()) > 0, "describe the gadget");
}

}  // namespace

Gadget::Gadget(const std::string& folder, bool is_acm)
    : control_(open((folder + "/ep0").c_str(), O_RDWR)) {
  require(control_ >= 0, "open ep0");
  Octets descriptors;
  uint32_t count = 0;
  const auto add = [&](const Octets& descriptor) {
    descriptors.push_back(descriptor.size() + 1);
    descriptors.insert(descriptors.end(), descriptor.begin(), descriptor.end());
    ++count;
  };
  const auto interface = [&](uint8_t number, uint8_t endpoints, uint8_t kind) {
    add({USB_DT_INTERFACE, number, 0, endpoints, kind, 0, 0, 0});
  };
  is_acm ? interface(0, 1, USB_CLASS_COMM) : interface(0, 3, USB_CLASS_VENDOR_SPEC);
  add({USB_DT_ENDPOINT, USB_DIR_IN | 1, USB_ENDPOINT_XFER_INT, 8, 0, 255});
  if (is_acm) interface(1, 2, USB_CLASS_CDC_DATA);
  add({USB_DT_ENDPOINT, USB_DIR_IN | 2, USB_ENDPOINT_XFER_BULK, usb_packet_size, 0, 0});
  add({USB_DT_ENDPOINT, USB_DIR_OUT | 3, USB_ENDPOINT_XFER_BULK, usb_packet_size, 0, 0});
  write_block(control_,
              {FUNCTIONFS_DESCRIPTORS_MAGIC_V2, 0,
               FUNCTIONFS_HAS_FS_DESC | FUNCTIONFS_ALL_CTRL_RECIP, count},
              descriptors);
  write_block(control_, {FUNCTIONFS_STRINGS_MAGIC, 0, 0, 0}, {});
  to_host_ = open((folder + "/ep2").c_str(), O_RDWR);
  from_host_ = open((folder + "/ep3").c_str(), O_RDWR);
  require(to_host_ >= 0 && from_host_ >= 0, "open the bulk endpoints");
}

void Gadget::serve_requests(const Handler& handle) const {
  for (;;) {
    usb_functionfs_event event{};
    if (read(control_, &event, sizeof event) <= 0 || event.type != FUNCTIONFS_SETUP) continue;
    const usb_ctrlrequest request = event.u.setup;
    Octets data(request.wLength);
    const bool asks = (request.bRequestType & USB_DIR_IN) != 0;
    if (!asks && read(control_, data.data(), data.size()) < 0) continue;
    handle(request, data);
    if (asks && write(control_, data.data(), data.size()) < 0) perror("answer a request");
  }
}

Octets Gadget::receive() const {
  Octets packet(usb_packet_size);
  const ssize_t length = read(from_host_, packet.data(), packet.size());
  packet.resize(length > 0 ? length : 0);
  return packet;
}

void Gadget::send(const Octets& packet) const {
  require(write(to_host_, packet.data(), packet.size()) > 0, "send a packet");
}

}  // namespace lowlink::test
