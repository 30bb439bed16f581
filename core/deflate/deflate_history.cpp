#include "core/deflate/deflate_history.h"

#define ZLIB_CONST
#include <zlib.h>

#include <new>

#include "core/deflate/deflate_format.h"

namespace lowlink::deflate {
namespace {

using Status = Expansion::Status;

constexpr size_t window_size = size_t{1} << most_window_bits;

ByteView window_of(const Bytes& stream) {
  return ByteView(stream).last(std::min(stream.size(), window_size));
}

// A whole window, with `filler` for what came before the stream.
Bytes padded_window(const Bytes& stream, uint8_t filler) {
  Bytes window(window_size - window_of(stream).size(), filler);
  append(window, window_of(stream));
  return window;
}

// Every packet ends between blocks, so the window is all the state that zlib needs. That lets a
// history be copied and compared, and lets one stream serve them all.
class Inflater {
 public:
  Inflater() {
    if (inflateInit2(&stream_, -static_cast<int>(most_window_bits)) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(&stream_); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  Expansion run(ByteView window, ByteView data, bool cut) {
    inflateReset(&stream_);
    if (!window.empty()) inflateSetDictionary(&stream_, window.data(), window.size());
    input_.assign(data.begin(), data.end());
    if (!cut) append(input_, flush_tail);
    stream_.next_in = input_.data();
    stream_.avail_in = input_.size();
    stream_.next_out = output_.data();
    stream_.avail_out = output_.size();
    const int result = inflate(&stream_, Z_SYNC_FLUSH);

    const size_t produced = output_.size() - stream_.avail_out;
    Expansion expansion{{to_bytes(ByteView(output_).first(std::min(produced, max_packet)))}};
    if (produced > max_packet) {
      expansion.status = Status::too_long;
    } else if (const char* reason = fault(result, cut)) {
      expansion.status = Status::bad_data;
      expansion.reason = reason;
    }
    expansion.plaintext.ended = expansion.status == Status::ok && !cut;
    return expansion;
  }

 private:
  const char* fault(int result, bool cut) const {
    // zlib's data_type: between two blocks, with no bit left over.
    constexpr int at_flush = 128;
    if (result == Z_STREAM_END) return "a final block ends the stream";
    if (result != Z_OK && result != Z_BUF_ERROR) return stream_.msg != nullptr ? stream_.msg : "";
    return cut || stream_.data_type == at_flush ? nullptr : "it does not end at a flush";
  }

  z_stream stream_{};
  Bytes input_;
  Bytes output_ = Bytes(max_packet + 1);
};

Expansion inflate_packet(ByteView window, ByteView data, bool cut) {
  thread_local Inflater inflater;
  return inflater.run(window, data, cut);
}

// Drops what no distance reaches, but only now and then, so that appending stays cheap.
void trim(Bytes& stream) {
  if (stream.size() > 2 * window_size) stream.erase(stream.begin(), stream.end() - window_size);
}

}  // namespace

void History::forget() {
  clear();
  bounded_ = false;
}

Expansion History::expand(ByteView data, bool cut) const {
  if (is_known()) return inflate_packet(window_of(with_zeros_), data, cut);
  const auto expand_with = [&](const Bytes& stream, uint8_t filler) {
    if (bounded_) return inflate_packet(window_of(stream), data, cut);
    return inflate_packet(padded_window(stream, filler), data, cut);
  };
  Expansion expansion = expand_with(with_zeros_, 0x00);
  expansion.plaintext.keep_common(
      expand_with(with_ones_.empty() ? with_zeros_ : with_ones_, 0xFF).plaintext);
  return expansion;
}

void History::append(const lzs::Plaintext& plaintext, size_t lost) {
  lost = std::min(lost, window_size);
  if (!with_ones_.empty() || !plaintext.unknown.empty() || lost > 0) {
    if (with_ones_.empty()) with_ones_ = with_zeros_;
    lowlink::append(with_ones_, plaintext.octets);
    const auto added = std::span(with_ones_).last(plaintext.octets.size());
    for (const Range& range : plaintext.unknown) {
      std::ranges::fill(added.subspan(range.offset, range.length), 0xFF);
    }
    with_ones_.insert(with_ones_.end(), lost, 0xFF);
    trim(with_ones_);
  }
  lowlink::append(with_zeros_, plaintext.octets);
  with_zeros_.insert(with_zeros_.end(), lost, 0x00);
  trim(with_zeros_);

  if (with_zeros_.size() >= window_size) bounded_ = true;
  if (std::ranges::equal(window_of(with_ones_), window_of(with_zeros_))) with_ones_.clear();
}

bool History::operator==(const History& other) const {
  return bounded_ == other.bounded_ &&
         std::ranges::equal(window_of(with_zeros_), window_of(other.with_zeros_)) &&
         std::ranges::equal(window_of(with_ones_), window_of(other.with_ones_));
}

}  // namespace lowlink::deflate
