#pragma once

// draft-ietf-pppext-cobs-00 section 3: zero elimination and 7E substitution. Flags and the FCS are
// the caller's.

#include <optional>

#include "core/base/bytes.h"

namespace lowlink::cobs {

inline constexpr uint8_t full_block_code = 0xD0;
inline constexpr uint8_t resume_code = 0xD1;
inline constexpr uint8_t reserved_code = 0xD2;
inline constexpr uint8_t zero_pair_code = 0xE0;

// Sent as 00, whether it is a code or data.
inline constexpr uint8_t substituted_octet = 0x7E;

// What a code octet means: so many data octets follow, and then so many zeros are implied.
struct Block {
  uint8_t data = 0;
  uint8_t zeros = 0;
};

// Nothing for the codes that start no block: 00, D1, D2 and FF. `code` is as it was before 7E
// substitution.
constexpr std::optional<Block> ppp_block(uint8_t code) {
  if (code == 0 || code == resume_code || code == reserved_code || code == 0xFF) return {};
  if (code < full_block_code) return Block{static_cast<uint8_t>(code - 1), 1};
  if (code == full_block_code) return Block{full_block_code - 1, 0};
  if (code < zero_pair_code) return Block{0, static_cast<uint8_t>(code - full_block_code)};
  return Block{static_cast<uint8_t>(code - zero_pair_code), 2};
}

// Appends the encoding of `frame`. `zxe` permits zero-pair and zero-run codes.
void encode_ppp(ByteView frame, bool zxe, Bytes& out);

// Appends the start of that encoding, stopped inside a block so that a flag after it preempts the
// frame: `budget` octets, and one more code octet where that point lies between blocks. Returns
// how many octets of `frame` the receiver then holds; D1 and the encoding of the rest resume it.
// Appends and returns nothing if the whole encoding fits the budget.
std::optional<size_t> encode_ppp_until(ByteView frame, bool zxe, size_t budget, Bytes& out);

struct PppDecoded {
  enum class Ending : uint8_t {
    complete,      // the phantom zero is removed
    inside_block,  // an error, or preemption; the block's data so far is kept
    bad_code,      // D1, D2 or FF where a code belongs
  };

  Ending ending = Ending::complete;
  size_t code_offset = 0;           // of the unfinished block's code, or of the bad code
  std::optional<size_t> first_zxe;  // offset of the first zero-pair or zero-run code
  bool final_code_missing = false;  // ended with a D0 block and no 01
};

// Appends what `line`, the octets between two flags less any leading D1, stands for. The output is
// at most 15 times as long.
PppDecoded decode_ppp(ByteView line, Bytes& out);

}  // namespace lowlink::cobs
