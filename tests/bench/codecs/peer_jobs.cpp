// The yardsticks. Each writes to memory that is ready for it, so none pays for a growing buffer.

#include <benchmark/benchmark.h>
#include <glib.h>
#include <isa-l/crc.h>
#include <libdeflate.h>
#include <spandsp/telephony.h>
// These need the headers above them.
#include <spandsp/async.h>
#include <spandsp/hdlc.h>
#include <wsutil/crc16.h>
#define ZLIB_CONST
#include <zlib.h>

#include <cstring>

// SpanDSP defines these for compilers without C99, and they would break <cmath>.
#undef lrint
#undef lrintf

#include "tests/bench/codecs/jobs.h"

namespace lowlink::bench {
namespace {

using Buffer = std::array<uint8_t, 4096>;

// `code` writes one packet's output to a buffer, and returns its length.
template <class Code>
Pass buffer_pass(const Packets& packets, Code code) {
  return [&packets, code] {
    alignas(64) Buffer out;
    size_t total = 0;
    for (const Bytes& packet : packets) {
      total += code(packet, out);
      benchmark::DoNotOptimize(out.data());
      benchmark::ClobberMemory();
    }
    return total;
  };
}

template <class Code>
Job peer_job(const std::string& name, Code code) {
  return {name, [=](const Packets& packets) { return buffer_pass(packets, code); }};
}

template <class Check>
Job check_job(const std::string& name, Check check) {
  return peer_job(name, [=](ByteView in, Buffer&) {
    benchmark::DoNotOptimize(check(in.data(), in.size()));
    return 0;
  });
}

template <class Encode, class Decode>
Job peer_decoding_job(const std::string& name, Encode encode, Decode decode) {
  return {name, [=](const Packets& packets) -> Pass {
            const auto encoded = std::make_shared<Packets>();
            for (const Bytes& packet : packets) {
              Buffer out;
              encoded->push_back(to_bytes({out.data(), encode(packet, out)}));
            }
            const Pass pass = buffer_pass(*encoded, decode);
            if (pass() != total_size(packets)) {
              throw std::runtime_error(name + " lost octets");
            }
            return [encoded, pass] { return pass(); };
          }};
}

constexpr int raw_2k_window = -11;

size_t run_zlib(z_stream& stream, int (*code)(z_stream*, int), ByteView in, Buffer& out) {
  stream.next_in = in.data();
  stream.avail_in = in.size();
  stream.next_out = out.data();
  stream.avail_out = out.size();
  code(&stream, Z_FINISH);
  return out.size() - stream.avail_out;
}

size_t zlib_deflate(ByteView in, Buffer& out) {
  static z_stream stream;
  if (stream.state == nullptr) deflateInit2(&stream, 1, Z_DEFLATED, raw_2k_window, 8, Z_FIXED);
  deflateReset(&stream);
  return run_zlib(stream, deflate, in, out);
}

size_t zlib_inflate(ByteView in, Buffer& out) {
  static z_stream stream;
  if (stream.state == nullptr) inflateInit2(&stream, raw_2k_window);
  inflateReset(&stream);
  return run_zlib(stream, inflate, in, out);
}

// SpanDSP takes frames of 400 octets at most.
constexpr size_t spandsp_frame = 375;

size_t spandsp_encode(ByteView in, Buffer& out) {
  static bool frame_sent = false;
  static hdlc_tx_state_t* const sender = hdlc_tx_init(
      nullptr, 0, 1, 0, [](void*) { frame_sent = true; }, nullptr);
  hdlc_tx_restart(sender);
  size_t length = 0;
  out[length++] = 0x7E;
  for (size_t at = 0; at < in.size(); at += spandsp_frame) {
    hdlc_tx_frame(sender, in.data() + at, std::min(spandsp_frame, in.size() - at));
    // NOLINTNEXTLINE(bugprone-infinite-loop): SpanDSP's callback ends it
    for (frame_sent = false; !frame_sent;) out[length++] = hdlc_tx_get_byte(sender);
  }
  for (int flags = 0; flags < 2; ++flags) out[length++] = hdlc_tx_get_byte(sender);
  return length;
}

size_t spandsp_decode(ByteView in, Buffer& /*out*/) {
  static size_t received = 0;
  const auto count = [](void*, const uint8_t*, int length, int good) {
    if (good != 0 && length > 0) received += length;
  };
  static hdlc_rx_state_t* const receiver = hdlc_rx_init(nullptr, 0, 0, 1, count, nullptr);
  received = 0;
  hdlc_rx_put(receiver, in.data(), in.size());
  return received;
}

}  // namespace

std::vector<Job> peer_jobs() {
  return {
      peer_job("memcpy",
               [](ByteView in, Buffer& out) {
                 std::memcpy(out.data(), in.data(), in.size());
                 return in.size();
               }),
      peer_job("zlib deflate", zlib_deflate),
      peer_decoding_job("zlib inflate", zlib_deflate, zlib_inflate),
      check_job("libwsutil FCS", crc16_ccitt),
      check_job("ISA-L CRC-16", [](auto* in, size_t size) { return crc16_t10dif(0, in, size); }),
      check_job("libdeflate CRC-32",
                [](auto* in, size_t size) { return libdeflate_crc32(0, in, size); }),
      peer_job("SpanDSP encode", spandsp_encode),
      peer_decoding_job("SpanDSP decode", spandsp_encode, spandsp_decode),
  };
}

}  // namespace lowlink::bench
