#include "tests/core/reference/plain_codecs.h"

#include "core/lzs/tokens.h"

namespace lowlink::plain {

using namespace cobs;
using namespace hdlc;
using namespace lzs;

namespace {

uint8_t substituted(uint8_t octet) {
  return octet == flag ? 0 : octet;
}
uint8_t restored(uint8_t octet) {
  return octet == 0 ? flag : octet;
}

size_t string_bits(size_t offset, size_t length) {
  const size_t length_bits = length <= 4 ? 2 : length <= 7 ? 4 : 8 + (length - 8) / 15 * 4;
  return (offset <= 127 ? 9 : 13) + length_bits;
}

}  // namespace

uint32_t crc_of(const CrcModel& model, ByteView content) {
  const size_t top = 8 * model.width - 1;
  uint32_t crc = model.initial;
  for (const uint8_t octet : content) {
    for (int i = 0; i < 8; ++i) {
      const unsigned bit = octet >> (model.reflected ? i : 7 - i);
      crc = crc << 1 ^ ((crc >> top ^ bit) & 1) * model.polynomial;
    }
  }
  uint32_t result = 0;
  for (size_t i = 0; i <= top; ++i) result |= (crc >> i & 1) << (model.reflected ? top - i : i);
  return result ^ model.final_xor;
}

void stuff_octets(ByteView frame, const SendingAccm& accm, Bytes& out) {
  for (const uint8_t octet : frame) {
    const bool escaped = octet == flag || octet == control_escape || accm[octet];
    if (escaped) out.push_back(control_escape);
    out.push_back(escaped ? octet ^ escape_bit : octet);
  }
}

Unstuffed unstuff_octets(ByteView line, uint32_t accm, Bytes& out) {
  Unstuffed result;
  bool escaped = false;
  for (const uint8_t octet : line) {
    if (octet < 0x20 && (accm >> octet & 1) != 0) {
      ++result.removed;
    } else if (escaped) {
      out.push_back(octet ^ escape_bit);
      escaped = false;
    } else if (octet == control_escape) {
      escaped = true;
    } else {
      out.push_back(octet);
    }
  }
  result.aborted = escaped;
  return result;
}

std::string bits_of(ByteView octets) {
  std::string bits;
  for (const uint8_t octet : octets) {
    for (int i = 0; i < 8; ++i) bits += (octet >> i & 1) != 0 ? '1' : '0';
  }
  return bits;
}

Bytes octets_of(const std::string& bits) {
  Bytes octets((bits.size() + 7) / 8, 0xFF);
  for (size_t i = 0; i < bits.size(); ++i) {
    if (bits[i] == '0') octets[i / 8] ^= 1 << i % 8;
  }
  return octets;
}

std::string stuff_bits(ByteView octets) {
  std::string line;
  for (const char bit : bits_of(octets)) {
    line += bit;
    if (line.ends_with("11111")) line += '0';
  }
  return line;
}

void encode_classic(ByteView payload, Variant variant, Bytes& out, bool close_full_block) {
  size_t code = out.size();
  out.push_back(1);
  for (size_t i = 0; i < payload.size(); ++i) {
    if (payload[i] != 0) {
      out.push_back(payload[i]);
      if (++out[code] != 0xFF || (i + 1 == payload.size() && !close_full_block)) continue;
    }
    code = out.size();
    out.push_back(1);
  }
  if (variant == Variant::reduced && out[code] > 1 && out.back() >= out[code]) {
    out[code] = out.back();
    out.pop_back();
  }
}

std::optional<size_t> decode_classic(ByteView line, Variant variant, Bytes& out) {
  for (size_t at = 0; at < line.size();) {
    const size_t code = std::max<size_t>(line[at], 1);
    append(out, line.subspan(at + 1, std::min(code, line.size() - at) - 1));
    if (code > line.size() - at) {
      if (variant == Variant::classic) return at;
      out.push_back(code);
    }
    at += code;
    if (code != 0xFF && at < line.size()) out.push_back(0);
  }
  return std::nullopt;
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

PppDecoded decode_ppp(ByteView line, Bytes& out) {
  PppDecoded result;
  Block last;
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

Decompressed decompress(ByteView block, ByteView history, Bytes& out, size_t limit) {
  using enum Decompressed::Status;
  const size_t start = out.size();
  for (TokenReader reader(block, true);;) {
    const Token token = reader.next();
    if (token.kind == Token::Kind::end_marker) return {ok, token.end_bit};
    if (token.kind == Token::Kind::zero_offset) return {zero_offset, token.first_bit};
    if (token.kind == Token::Kind::cut_short) return {no_end_marker, token.first_bit};
    size_t made = out.size() - start;
    if (token.offset > made + history.size()) return {offset_before_start, token.first_bit};
    if (token.length > limit - made) return {too_long, token.first_bit};
    for (size_t i = 0; i < token.length; ++i, ++made) {
      out.push_back(token.offset == 0      ? token.raw_byte
                    : token.offset <= made ? out[start + made - token.offset]
                                           : history[history.size() + made - token.offset]);
    }
  }
}

size_t fewest_lzs_bits(ByteView plaintext, ByteView history) {
  Bytes text = to_bytes(history);
  append(text, plaintext);
  std::vector<size_t> bits(text.size() + 1, 9);
  for (size_t at = text.size(); at-- > history.size();) {
    bits[at] = 9 + bits[at + 1];
    size_t tried = 1;  // a nearer offset is never dearer
    for (size_t offset = 1; offset <= std::min(at, max_offset); ++offset) {
      for (size_t end = at; end < text.size() && text[end] == text[end - offset];) {
        if (++end - at <= tried) continue;
        tried = end - at;
        bits[at] = std::min(bits[at], string_bits(offset, tried) + bits[end]);
      }
    }
  }
  return bits[history.size()];
}

}  // namespace lowlink::plain
