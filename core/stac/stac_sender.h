#pragma once

#include <map>

#include "core/compression/sending.h"
#include "core/stac/stac_format.h"

namespace lowlink::stac {

// One direction's compressor. It gives the information field of protocol 00FD.
class Sender {
 public:
  explicit Sender(const Format& format, const compression::SenderOptions& options = {})
      : format_(format), options_(options) {}

  // Nothing if the packet is to go under its own protocol number, which extended mode never asks.
  std::optional<Bytes> send(ByteView plaintext, uint16_t history_number = 1,
                            const compression::Lies& lies = {});

  // Obeys a Reset-Request. The caller sends the Reset-Ack, except in extended mode.
  void reset(uint16_t history_number = 1);

 private:
  Format format_;
  compression::SenderOptions options_;
  std::map<uint16_t, compression::SenderHistory> histories_;
};

// The same for Ascend's format, which compresses every packet.
class AscendSender {
 public:
  explicit AscendSender(lzs::Level level = lzs::Level::fast) : level_(level) {}

  Bytes send(uint16_t protocol, ByteView information, const compression::Lies& lies = {},
             std::optional<uint16_t> false_length = {});

 private:
  lzs::Level level_;
  lzs::Window history_;
};

}  // namespace lowlink::stac
