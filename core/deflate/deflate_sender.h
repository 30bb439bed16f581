#pragma once

#include <memory>

#include "core/compression/sending.h"
#include "core/deflate/deflate_format.h"

namespace lowlink::deflate {

// One direction's compressor. It must be given every packet, in the order in which the receiver
// will have them whole, since those that go uncompressed enter the history too.
class Sender {
 public:
  explicit Sender(const Format& format = {}, const compression::SenderOptions& options = {});
  Sender(Sender&&) noexcept;
  Sender& operator=(Sender&&) noexcept;
  ~Sender();

  // The information field of protocol 00FD, or nothing if the packet is to go under its own
  // protocol number. The lies that apply are `compress`, `sequence` and `block`; with them, a
  // protocol that is not compressible is compressed too.
  std::optional<Bytes> send(uint16_t protocol, ByteView information,
                            const compression::Lies& lies = {});

  // Obeys a Reset-Request. The caller sends the Reset-Ack.
  void reset();

 private:
  class Stream;

  compression::SenderOptions options_;
  std::unique_ptr<Stream> stream_;
  uint16_t next_sequence_ = 0;
};

}  // namespace lowlink::deflate
