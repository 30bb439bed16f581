#include "core/cobs/blocks.h"

#include <array>

#include "core/cobs/ppp_cobs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/cobs/blocks.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/chunks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace lowlink::cobs::HWY_NAMESPACE {
namespace {

using namespace simd::HWY_NAMESPACE;

constexpr size_t longest_zero_run = 15;
constexpr size_t most_data_before_pair = 30;

template <uint8_t from, uint8_t to>
struct Replace : PlainCopy {
  HWY_INLINE static Vector stored(Vector vector) {
    if (from == to) return vector;
    return hn::IfThenElse(equals(vector, from), hn::Set(octets, to), vector);
  }
};

template <Codes codes>
class Encoder {
 public:
  Encoder(ByteView payload, uint8_t* out) : payload_(payload), code_(out), out_(out + 1) {}

  // Returns the end of the output.
  HWY_INLINE uint8_t* run() {
    while (at_ <= payload_.size()) {
      const uint64_t zeros = copy_chunk(rule, payload_, at_, out_);
      const size_t room = full_code - (out_ - code_);
      if (room <= chunk_size && zeros << (chunk_size - room) == 0) {
        *code_ = full_code;
        code_ = out_ + room;
        out_ = code_ + 1;
        at_ += room;
      } else {
        take_chunk(zeros);
      }
    }
    return code_;
  }

  // The code of the last block that had data, or of a later one.
  uint8_t* last_code() const { return last_code_; }

 private:
  static constexpr uint8_t full_code =
      codes == Codes::classic ? classic_full_block_code : full_block_code;
  static constexpr uint8_t hidden = codes == Codes::classic ? 0 : substituted_octet;
  static constexpr Replace<hidden, 0> rule{};

  HWY_INLINE void take_chunk(uint64_t zeros) {
    const size_t start = at_;
    while (zeros != 0) {
      const size_t run = start + std::countr_zero(zeros);
      // The carry clears the lowest run of ones, and sets the bit after it.
      const uint64_t carried = zeros + (zeros & (0 - zeros));
      zeros &= carried;
      out_ += run - at_;
      at_ = carried != 0 ? start + std::countr_zero(carried) : end_of_zeros(start + chunk_size);
      close_block(at_ - run);
      if (carried == 0) return;
      copy_chunk(rule, payload_, at_, out_);
    }
    out_ += start + chunk_size - at_;
    at_ = start + chunk_size;
  }

  // Counts the phantom zero in.
  HWY_INLINE size_t end_of_zeros(size_t at) const {
    for (; at < payload_.size(); at += word_size) {
      const uint64_t word = load_word<std::endian::little>(payload_, at);
      if (word != 0) return at + std::countr_zero(word) / 8;
    }
    return payload_.size() + 1;
  }

  HWY_INLINE void close_block(size_t zeros) {
    size_t code = out_ - code_;
    last_code_ = code_;
    if constexpr (codes == Codes::ppp_zxe) {
      // A block without data is best left to the codes for zeros alone.
      const bool pair = (zeros >= 2) & (code - 1 <= most_data_before_pair);
      const bool empty = code == 1;
      *code_ = choose(pair, code - 1 + zero_pair_code, choose(code == hidden, 0, code));
      out_ -= empty ? 1 : 0;
      put_zero_runs(zeros - choose(empty, 0, 1 + (pair ? 1 : 0)));
    } else {
      *code_ = code == hidden ? 0 : code;
      put_empty_blocks(zeros - 1);
    }
    code_ = out_++;
  }

  HWY_INLINE void put_zero_runs(size_t zeros) {
    static constexpr auto run_codes = [] {
      std::array<uint8_t, longest_zero_run + 1> all{0, 1, zero_pair_code};
      for (size_t run = 3; run < all.size(); ++run) all[run] = full_block_code + run;
      return all;
    }();
    for (; zeros > longest_zero_run; zeros -= longest_zero_run) *out_++ = run_codes.back();
    *out_ = run_codes[zeros];
    out_ += zeros != 0 ? 1 : 0;
  }

  HWY_INLINE void put_empty_blocks(size_t count) {
    std::memset(out_, 1, chunk_size / 2);
    if (count > chunk_size / 2) std::memset(out_, 1, count);
    out_ += count;
  }

  ByteView payload_;
  size_t at_ = 0;
  uint8_t* code_;  // of the open block
  uint8_t* out_;
  uint8_t* last_code_ = nullptr;
};

template <Codes codes>
size_t encode_with(ByteView payload, Bytes& out) {
  const size_t start = out.size();
  out.resize(start + payload.size() + payload.size() / 128 + 2 + chunk_size);
  Encoder<codes> encoder(payload, out.data() + start);
  const size_t end = encoder.run() - out.data();
  const size_t last_code = encoder.last_code() - out.data();
  out.resize(end);
  return !payload.empty() && payload.back() == 0 ? end - 1 : last_code;
}

// What each octet means in the place of a code: the octets to the next code, or 0 for a bad code,
// and the zeros that it implies.
struct Meaning {
  uint8_t size;
  uint8_t zeros;
};

constexpr auto ppp_meanings = [] {
  std::array<Meaning, 256> all{};
  for (size_t octet = 0; octet < all.size(); ++octet) {
    const std::optional<Block> block = ppp_block(octet == 0 ? substituted_octet : octet);
    if (block) all[octet] = {static_cast<uint8_t>(block->data + 1), block->zeros};
  }
  return all;
}();

template <bool ppp>
DecodedBlocks decode_with(ByteView line, Bytes& out) {
  constexpr Replace<0, ppp ? substituted_octet : 0> rule;
  constexpr size_t most_per_step = word_size + 4 * chunk_size + longest_zero_run + 1;
  DecodedBlocks result;
  size_t first_zxe = line.size();
  size_t made = out.size();
  size_t at = 0;
  for (bool stopped = false; at < line.size() && !stopped;) {
    out.resize(made + (line.size() - at) + most_per_step);
    uint8_t* to = out.data() + made;
    const uint8_t* const full = to + (line.size() - at);
    while (at < line.size() && to <= full) {
      // Binary data has long runs of empty blocks, so up to seven go with the next block.
      const uint64_t word = load_word<std::endian::little>(line, at);
      const unsigned skipped = std::countr_zero((word ^ 0x0101010101010101) | 1ULL << 56) & 56;
      const uint8_t code = word >> skipped;
      const size_t empty = skipped / 8;
      store_word<std::endian::little>(to, 0);
      to += empty;
      at += empty;
      result.last_full &= empty == 0;

      const Meaning meaning = ppp ? ppp_meanings[code] : Meaning{code, code != 0xFF};
      stopped = meaning.size - size_t{1} >= line.size() - at;
      if (stopped) break;
      if (ppp) first_zxe = std::min<size_t>(first_zxe, choose(meaning.zeros > 1, at, first_zxe));
      const size_t data = meaning.size - 1;
      copy_chunk(rule, line, at + 1, to);
      for (size_t i = chunk_size; i < data; i += chunk_size) {
        copy_chunk(rule, line, at + 1 + i, to + i);
      }
      std::memset(to + data, 0, longest_zero_run + 1);
      to += data + meaning.zeros;
      at += meaning.size;
      result.last_full = meaning.zeros == 0;
    }
    made = to - out.data();
  }
  out.resize(made);
  result.end = at;
  if (first_zxe < line.size()) result.first_zxe = first_zxe;
  return result;
}

}  // namespace

size_t encode(ByteView payload, Codes codes, Bytes& out) {
  if (codes == Codes::classic) return encode_with<Codes::classic>(payload, out);
  if (codes == Codes::ppp) return encode_with<Codes::ppp>(payload, out);
  return encode_with<Codes::ppp_zxe>(payload, out);
}

DecodedBlocks decode(ByteView line, Codes codes, Bytes& out) {
  return codes == Codes::classic ? decode_with<false>(line, out) : decode_with<true>(line, out);
}

}  // namespace lowlink::cobs::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lowlink::cobs {

HWY_EXPORT(encode);
HWY_EXPORT(decode);

size_t encode_blocks(ByteView payload, Codes codes, Bytes& out) {
  return HWY_DYNAMIC_DISPATCH(encode)(payload, codes, out);
}

DecodedBlocks decode_blocks(ByteView line, Codes codes, Bytes& out) {
  return HWY_DYNAMIC_DISPATCH(decode)(line, codes, out);
}

}  // namespace lowlink::cobs
#endif
