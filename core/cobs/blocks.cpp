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
    return hn::Xor(vector, hn::IfThenElseZero(equals(vector, from), hn::Set(octets, from ^ to)));
  }
};

template <Codes codes>
class Encoder {
 public:
  Encoder(ByteView payload, uint8_t* out) : payload_(payload), code_(out), out_(out + 1) {}

  // Returns the end of the output.
  HWY_INLINE uint8_t* run() {
    take_full_blocks();
    while (at_ <= payload_.size()) {
      const uint64_t zeros = copy_chunk(rule, payload_, at_, out_);
      const size_t room = full_code - (out_ - code_);
      if (room <= chunk_size && zeros << (chunk_size - room) == 0) {
        *code_ = full_code;
        code_ = out_ + room;
        out_ = code_ + 1;
        at_ += room;
        take_full_blocks();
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

  // Text is all full blocks. Starts with an empty open block, and leaves one.
  HWY_INLINE void take_full_blocks() {
    constexpr size_t data = full_code - 1;
    while (payload_.size() - at_ >= data) {
      const uint8_t* const from = payload_.data() + at_;
      if (copy_whole_chunk(rule, from, out_) != 0) return;
      uint64_t zeros = 0;
#pragma GCC unroll 3
      for (const size_t i : {chunk_size, 2 * chunk_size, data - chunk_size}) {
        zeros |= copy_whole_chunk(rule, from + i, out_ + i);
      }
      if (zeros != 0) return;
      *code_ = full_code;
      code_ += full_code;
      out_ += full_code;
      at_ += data;
    }
  }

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
class Decoder {
 public:
  // What one step may write: empty blocks, then the chunks and the zeros of one block.
  static constexpr size_t most_per_step = word_size + 4 * chunk_size + longest_zero_run + 1;

  explicit Decoder(ByteView line) : line_(line) {}

  size_t left() const { return stopped_ ? 0 : line_.size() - at_; }

  // Goes on until the output passes `limit`, and returns its end.
  HWY_INLINE uint8_t* run(uint8_t* out, const uint8_t* limit) {
    while (left() >= full_code && line_[at_] == full_code) out = take_full(out);
    while (at_ < line_.size() && !stopped_ && out <= limit) out = take_any(out);
    return out;
  }

  DecodedBlocks result() const { return {at_, last_full_, first_zxe_}; }

 private:
  static constexpr uint8_t full_code = ppp ? full_block_code : classic_full_block_code;
  static constexpr Replace<0, ppp ? substituted_octet : 0> rule{};

  // Text is all full blocks. With their size a constant, the next need not wait for this one.
  HWY_INLINE uint8_t* take_full(uint8_t* out) {
#pragma GCC unroll 4
    for (const size_t i : {size_t{0}, chunk_size, 2 * chunk_size, full_code - 1 - chunk_size}) {
      copy_whole_chunk(rule, line_.data() + at_ + 1 + i, out + i);
    }
    at_ += full_code;
    last_full_ = true;
    return out + full_code - 1;
  }

  // Binary data has long runs of empty blocks, so up to seven of them go with the next block.
  HWY_INLINE uint8_t* take_any(uint8_t* out) {
    const uint64_t word = load_word<std::endian::little>(line_, at_);
    const unsigned skipped = std::countr_zero((word ^ 0x0101010101010101) | 1ULL << 56) & 56;
    const uint8_t code = word >> skipped;
    std::memset(out, 0, word_size);
    out += skipped / 8;
    at_ += skipped / 8;

    const Meaning meaning = ppp ? ppp_meanings[code] : Meaning{code, code != full_code};
    const size_t data = meaning.size - size_t{1};
    if (data >= line_.size() - at_) {
      last_full_ = last_full_ && skipped == 0;
      stopped_ = true;
      return out;
    }
    first_zxe_ = std::min<size_t>(first_zxe_, choose(meaning.zeros > 1, at_, SIZE_MAX));
    copy_chunk(rule, line_, at_ + 1, out);
    for (size_t i = chunk_size; i < data; i += chunk_size) {
      copy_chunk(rule, line_, at_ + 1 + i, out + i);
    }
    std::memset(out + data, 0, longest_zero_run + 1);
    at_ += meaning.size;
    last_full_ = meaning.zeros == 0;
    return out + data + meaning.zeros;
  }

  ByteView line_;
  size_t at_ = 0;
  size_t first_zxe_ = SIZE_MAX;
  bool last_full_ = false;
  bool stopped_ = false;
};

// Only zero-pair and zero-run codes make the output longer than the input, and need a second round.
template <bool ppp>
DecodedBlocks decode_with(ByteView line, Bytes& out) {
  Decoder<ppp> decoder(line);
  size_t made = out.size();
  while (const size_t left = decoder.left()) {
    out.resize(made + left + Decoder<ppp>::most_per_step);
    made = decoder.run(out.data() + made, out.data() + made + left) - out.data();
  }
  out.resize(made);
  return decoder.result();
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
