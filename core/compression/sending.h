#pragma once

// What the senders of LZS-DCP and Stac LZS share.

#include <optional>

#include "core/base/limits.h"
#include "core/lzs/compressor.h"
#include "core/lzs/window.h"

namespace lowlink::compression {

// Choices that the specifications leave to a sender.
struct SenderOptions {
  lzs::Level level = lzs::Level::fast;
  bool delete_final_zero = false;
  bool compress_always = false;  // even where that expands the packet, up to max_information
  size_t max_information = max_content;  // the peer's MRU
};

// Fields to send in place of the true ones. The sender's state moves on as if it had not lied.
struct Lies {
  std::optional<bool> compress;  // no lie: decides between the two forms of packet
  uint16_t header_flips = 0;     // exclusive-ored into the DCP header or Stac's extended header
  std::optional<uint16_t> history_number;
  std::optional<uint16_t> sequence;
  uint16_t check_flips = 0;    // exclusive-ored into the LCB or CRC
  std::optional<Bytes> block;  // in place of the LZS block; implies `compress`
};

// One history as its sender keeps it.
struct SenderHistory {
  lzs::Window window;
  uint16_t packets = 0;  // sequence numbers used, modulo 65,536
  bool reset_requested = false;
};

// The LZS block to send, or nothing if the packet is to go uncompressed. `overhead` counts the
// other octets of a compressed packet's information field.
std::optional<Bytes> block_to_send(ByteView plaintext, const lzs::Window& history, size_t overhead,
                                   const SenderOptions& options, const Lies& lies);

}  // namespace lowlink::compression
