#include "core/cobs/ppp_cobs.h"

namespace lowlink::cobs {
namespace {

constexpr uint8_t flag = 0x7E;
constexpr uint8_t zero_pair_code = 0xE0;
constexpr uint8_t dummy_code = 0x02;

uint8_t substituted(uint8_t octet) {
  return octet == flag ? 0 : octet;
}
uint8_t restored(uint8_t octet) {
  return octet == 0 ? flag : octet;
}

}  // namespace

std::optional<Block> ppp_block(uint8_t code) {
  if (code == 0 || code == resume_code || code == reserved_code || code == 0xFF) return {};
  if (code < full_block_code) return Block{static_cast<uint8_t>(code - 1), 1};
  if (code == full_block_code) return Block{full_block_code - 1, 0};
  if (code < zero_pair_code) return Block{0, static_cast<uint8_t>(code - full_block_code)};
  return Block{static_cast<uint8_t>(code - zero_pair_code), 2};
}

void encode_ppp(ByteView frame, bool zxe, Bytes& out) {
  const auto zero_at = [&](size_t i) {
    return i == frame.size() || (i < frame.size() && frame[i] == 0);
  };
  for (size_t at = 0; at <= frame.size();) {
    size_t data = 0;
    while (data < 207 && !zero_at(at + data)) ++data;
    size_t zeros = 0;
    while (zeros < 15 && zero_at(at + data + zeros)) ++zeros;
    uint8_t code = data + 1;
    if (zxe && zeros >= 2 && data <= 30) code = zero_pair_code + data;
    if (zxe && zeros >= 3 && data == 0) code = full_block_code + zeros;
    out.push_back(substituted(code));
    for (const uint8_t octet : frame.subspan(at, data)) out.push_back(substituted(octet));
    at += data + ppp_block(code).value_or(Block{}).zeros;
  }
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
  PppDecoded result;
  Block last{.zeros = 0};
  for (size_t at = 0; at < line.size(); at += 1 + last.data) {
    const uint8_t code = restored(line[at]);
    const std::optional<Block> block = ppp_block(code);
    if (!block) return {PppDecoded::Ending::bad_code, at, result.first_zxe};
    if (code > full_block_code && !result.first_zxe) result.first_zxe = at;
    last = *block;
    const ByteView data = line.subspan(at + 1, std::min<size_t>(last.data, line.size() - at - 1));
    for (const uint8_t octet : data) out.push_back(restored(octet));
    if (data.size() < last.data) return {PppDecoded::Ending::inside_block, at, result.first_zxe};
    out.insert(out.end(), last.zeros, 0);
  }
  if (last.zeros > 0) out.pop_back();
  result.final_code_missing = !line.empty() && last.zeros == 0;
  return result;
}

}  // namespace lowlink::cobs
