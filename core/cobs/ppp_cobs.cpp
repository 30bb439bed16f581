#include "core/cobs/ppp_cobs.h"

#include "core/cobs/blocks.h"

namespace lowlink::cobs {
namespace {

// Starts a block that the flag then interrupts, where the true code has no data to interrupt.
constexpr uint8_t dummy_code = 0x02;

uint8_t restored(uint8_t octet) {
  return octet == 0 ? substituted_octet : octet;
}

}  // namespace

void encode_ppp(ByteView frame, bool zxe, Bytes& out) {
  encode_blocks(frame, zxe ? Codes::ppp_zxe : Codes::ppp, out);
}

std::optional<size_t> encode_ppp_until(ByteView frame, bool zxe, size_t budget, Bytes& out) {
  const size_t start = out.size();
  encode_ppp(frame, zxe, out);
  if (out.size() - start <= budget) {
    out.resize(start);
    return std::nullopt;
  }
  const size_t stop = start + budget;
  size_t held = 0;
  for (size_t at = start;;) {
    const Block block = ppp_block(restored(out[at])).value_or(Block{});
    if (at + block.data >= stop) {
      if (block.data == 0) out[at] = dummy_code;
      out.resize(std::max(stop, at + 1));
      return held + (out.size() - at - 1);
    }
    at += 1 + block.data;
    held += block.data + block.zeros;
  }
}

PppDecoded decode_ppp(ByteView line, Bytes& out) {
  const DecodedBlocks blocks = decode_blocks(line, Codes::ppp, out);
  PppDecoded result;
  if (blocks.first_zxe < blocks.end) result.first_zxe = blocks.first_zxe;
  if (blocks.end == line.size()) {
    if (!line.empty() && !blocks.last_full) out.pop_back();
    result.final_code_missing = blocks.last_full;
    return result;
  }
  result.code_offset = blocks.end;
  if (const std::optional<Block> block = ppp_block(restored(line[blocks.end]))) {
    result.ending = PppDecoded::Ending::inside_block;
    if (!result.first_zxe && block->zeros > 1) result.first_zxe = blocks.end;
    for (const uint8_t octet : line.subspan(blocks.end + 1)) out.push_back(restored(octet));
  } else {
    result.ending = PppDecoded::Ending::bad_code;
  }
  return result;
}

}  // namespace lowlink::cobs
