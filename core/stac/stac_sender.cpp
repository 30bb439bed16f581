#include "core/stac/stac_sender.h"

#include "core/check/fcs.h"

namespace lowlink::stac {

std::optional<Bytes> Sender::send(ByteView plaintext, uint16_t history_number,
                                  const compression::Lies& lies) {
  const bool extended = format_.check_mode == CheckMode::extended;
  compression::SenderOptions options = options_;
  if (extended) options.delete_final_zero = options.compress_always = false;

  compression::SenderHistory& history = histories_[history_number];
  const size_t overhead = format_.history_field_size() + format_.check_field_size();
  const auto block = block_to_send(plaintext, history.window, overhead, options, lies);
  if (!block) {
    history.window.clear();
    if (!extended) return std::nullopt;
  } else if (format_.history_count > 0) {
    history.window.append(plaintext);
  }

  Bytes packet;
  append_big_endian(packet, lies.history_number.value_or(history_number),
                    format_.history_field_size());
  const uint16_t sent_before = history.packets++;
  switch (format_.check_mode) {
    case CheckMode::none: break;
    case CheckMode::lcb: packet.push_back(lcb(plaintext) ^ lies.check_flips); break;
    case CheckMode::crc:
      append_little_endian(packet, fcs16(plaintext) ^ lies.check_flips, 2);
      break;
    case CheckMode::sequence: packet.push_back(lies.sequence.value_or(history.packets)); break;
    case CheckMode::extended: {
      uint16_t header = lies.sequence.value_or(sent_before) & coherency_mask;
      if (block) header |= compressed_bit;
      if (!block || history.reset_requested) header |= flushed_bit;
      append_big_endian(packet, header ^ lies.header_flips, 2);
    }
  }
  history.reset_requested = false;
  append(packet, block ? ByteView(*block) : plaintext);
  return packet;
}

void Sender::reset(uint16_t history_number) {
  compression::SenderHistory& history = histories_[history_number];
  history.window.clear();
  history.reset_requested = true;
}

Bytes AscendSender::send(uint16_t protocol, ByteView information, const compression::Lies& lies,
                         std::optional<uint16_t> false_length) {
  constexpr uint8_t octet_x = 0x01;  // one of the two values in the trace
  constexpr uint8_t octet_y = 0x00;

  Bytes packet;
  append_big_endian(packet, protocol, 2);
  append_big_endian(packet, false_length.value_or(information.size()), 2);
  packet.push_back(octet_x);
  if (lies.block) {
    append(packet, *lies.block);
  } else {
    lzs::compress(information, history_.view(), level_, packet);
  }
  packet.push_back(lcb(information) ^ lies.check_flips);
  packet.push_back(octet_y);
  history_.append(information);
  return packet;
}

}  // namespace lowlink::stac
