#include "core/deflate/deflate_sender.h"

#include <zlib.h>

#include <new>

namespace lowlink::deflate {

// Owns zlib's state, which must stay at one address.
class Sender::Stream {
 public:
  Stream(const Format& format, lzs::Level level) {
    // zlib has no window of 256 octets, but with one of 512 it reaches back only 250.
    const int window_bits = std::max(format.window_bits, least_window_bits + 1);
    const int effort = level == lzs::Level::best ? Z_BEST_COMPRESSION : Z_DEFAULT_COMPRESSION;
    constexpr int memory_level = 8;
    // A negative size asks for bare blocks, without zlib's own header.
    if (deflateInit2(&zlib_, effort, Z_DEFLATED, -window_bits, memory_level, Z_DEFAULT_STRATEGY) !=
        Z_OK) {
      throw std::bad_alloc();
    }
  }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { deflateEnd(&zlib_); }

  // Whole blocks, less the tail of the flush.
  Bytes compress(Bytes plaintext) {
    // Room for any flush, so that zlib never has to write a second one.
    constexpr size_t flush_room = 16;
    Bytes blocks(deflateBound(&zlib_, plaintext.size()) + flush_room);
    zlib_.next_in = plaintext.data();
    zlib_.avail_in = plaintext.size();
    zlib_.next_out = blocks.data();
    zlib_.avail_out = blocks.size();
    ::deflate(&zlib_, Z_SYNC_FLUSH);
    blocks.resize(blocks.size() - zlib_.avail_out - flush_tail.size());
    return blocks;
  }

  void reset() { deflateReset(&zlib_); }

 private:
  z_stream zlib_{};
};

Sender::Sender(const Format& format, const compression::SenderOptions& options)
    : options_(options), stream_(std::make_unique<Stream>(format, options.level)) {}

Sender::Sender(Sender&&) noexcept = default;
Sender& Sender::operator=(Sender&&) noexcept = default;
Sender::~Sender() = default;

std::optional<Bytes> Sender::send(uint16_t protocol, ByteView information,
                                  const compression::Lies& lies) {
  const std::optional<bool> forced = lies.block ? true : lies.compress;
  if (!is_compressible(protocol) && forced != true) return std::nullopt;

  // Section 2.1: the protocol field is compressed whether or not PFC was negotiated.
  const Bytes blocks = stream_->compress(ppp::make_packet(protocol, information, true));
  Bytes packet;
  append_big_endian(packet, lies.sequence.value_or(next_sequence_), sequence_field.length);
  append(packet, lies.block ? *lies.block : blocks);
  ++next_sequence_;

  const bool worthwhile = options_.compress_always || packet.size() < information.size();
  const bool fits = packet.size() <= options_.max_information;
  if (forced.value_or(worthwhile && fits)) return packet;
  return std::nullopt;
}

void Sender::reset() {
  stream_->reset();
  next_sequence_ = 0;
}

}  // namespace lowlink::deflate
