#include <fmt/core.h>

#include "core/lzs/decompressor.h"
#include "core/lzs/window.h"
#include "generator/codecs/decoder.h"

namespace lowlink::codecs {
namespace {

class LzsDecoder : public Decoder {
 public:
  explicit LzsDecoder(size_t limit) : limit_(limit) {}

  void feed(ByteView input, Decoded& out) override {
    if (failed_) return;
    append(pending_, input);
    // No token takes as much as two octets for each that it gives.
    while (!failed_ && pending_.size() > 2 * limit_ + 8) decode_block(out);
  }

  void finish(Decoded& out) override {
    // Some compressors pad with whole zeros after the end marker.
    while (!failed_ && (offset_ == 0 || std::ranges::any_of(pending_, std::identity())))
      decode_block(out);
    pending_.clear();
    offset_ = 0;
    failed_ = false;
  }

 private:
  void decode_block(Decoded& out) {
    Bytes plaintext;
    const lzs::Decompressed outcome = lzs::decompress(pending_, history_.view(), plaintext, limit_);
    if (outcome.status != lzs::Decompressed::Status::ok) {
      out.faults.push_back(
          {fmt::format("{}, at bit {} of that octet", cause_of(outcome.status), outcome.bit % 8),
           offset_ + outcome.bit / 8});
      // What follows must not be read against a history that lacks this block.
      history_.clear();
      failed_ = true;
      return;
    }
    const size_t length = std::min((outcome.bit + 7) / 8, pending_.size());
    pending_.erase(pending_.begin(), pending_.begin() + static_cast<ptrdiff_t>(length));
    offset_ += length;
    history_.append(plaintext);
    out.packets.push_back(std::move(plaintext));
  }

  std::string cause_of(lzs::Decompressed::Status status) const {
    using enum lzs::Decompressed::Status;
    if (status == offset_before_start)
      return "a string's offset lies before the start of the history";
    if (status == zero_offset) return "a string has an 11-bit offset of zero";
    if (status == no_end_marker) return "the block has no end marker";
    return fmt::format(
        "the block is too long: it passes the limit of {} octets, which --limit raises", limit_);
  }

  size_t limit_;
  Bytes pending_;
  uint64_t offset_ = 0;
  lzs::Window history_;
  bool failed_ = false;
};

}  // namespace

std::unique_ptr<Decoder> make_lzs_decoder(size_t limit) {
  return std::make_unique<LzsDecoder>(limit);
}

}  // namespace lowlink::codecs
