#include <benchmark/benchmark.h>

#include "core/check/fcs.h"
#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"
#include "core/fse/fse_stuffing.h"
#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/lzs/compressor.h"
#include "core/lzs/decompressor.h"
#include "core/lzs/window.h"
#include "tests/bench/codecs/jobs.h"

namespace lowlink::bench {
namespace {

using Jobs = std::vector<Job>;

template <class Encode, class Decode>
void add_both_ways(Jobs& jobs, const std::string& name, Encode encode, Decode decode) {
  jobs.push_back(encoding_job(name + " encode", encode));
  jobs.push_back(decoding_job(name + " decode", encode, decode));
}

void add_lzs(Jobs& jobs) {
  const auto alone = [](lzs::Level level) {
    return [level](ByteView in, Bytes& out) { lzs::compress(in, {}, level, out); };
  };
  const auto with_history = [](lzs::Level level) {
    return [level, history = lzs::Window()](ByteView in, Bytes& out) mutable {
      lzs::compress(in, history.view(), level, out);
      history.append(in);
    };
  };
  jobs.push_back(encoding_job("LZS fast", alone(lzs::Level::fast)));
  jobs.push_back(encoding_job("LZS best", alone(lzs::Level::best)));
  jobs.push_back(encoding_job("LZS fast with history", with_history(lzs::Level::fast)));
  jobs.push_back(encoding_job("LZS best with history", with_history(lzs::Level::best)));
  jobs.push_back(decoding_job("LZS decompress", alone(lzs::Level::fast),
                              [](ByteView in, Bytes& out) { lzs::decompress(in, {}, out); }));
}

void strip_fcs(Bytes& frame) {
  frame.resize(fcs_is_good(frame, FcsWidth::fcs16) ? frame.size() - 2 : 0);
}

void add_octet_stuffing(Jobs& jobs, const std::string& name, uint32_t accm) {
  add_both_ways(
      jobs, name,
      [accm, frame = Bytes()](const Bytes& in, Bytes& out) mutable {
        frame = in;
        append_fcs(frame, FcsWidth::fcs16);
        hdlc::stuff_octets(frame, accm, out);
      },
      [accm](ByteView in, Bytes& out) {
        hdlc::unstuff_octets(in, accm, out);
        strip_fcs(out);
      });
}

void add_bit_stuffing(Jobs& jobs) {
  add_both_ways(
      jobs, "bit stuffing",
      [stuffer = hdlc::BitStuffer(), frame = Bytes()](const Bytes& in, Bytes& out) mutable {
        frame = in;
        append_fcs(frame, FcsWidth::fcs16);
        stuffer.flag();
        stuffer.data(frame);
        stuffer.flag();
        stuffer.flag();  // pushes the closing flag out
        stuffer.take(out);
      },
      [unstuffer = hdlc::BitUnstuffer(), frames = std::vector<hdlc::BitFrame>()](
          ByteView in, Bytes& out) mutable {
        frames.clear();
        unstuffer.feed(in, frames);
        if (!frames.empty()) out.swap(frames.back().octets);
        strip_fcs(out);
      });
}

void add_cobs(Jobs& jobs) {
  constexpr auto classic = cobs::Variant::classic;
  add_both_ways(
      jobs, "COBS", [](ByteView in, Bytes& out) { cobs::encode_classic(in, classic, out); },
      [](ByteView in, Bytes& out) { cobs::decode_classic(in, classic, out); });
  for (const bool zxe : {false, true}) {
    add_both_ways(
        jobs, zxe ? "PPP/COBS ZXE" : "PPP/COBS",
        [zxe](ByteView in, Bytes& out) { cobs::encode_ppp(in, zxe, out); }, cobs::decode_ppp);
  }
}

}  // namespace

Jobs lowlink_jobs() {
  Jobs jobs;
  add_lzs(jobs);
  jobs.push_back(
      encoding_job("FCS-16", [](ByteView in, Bytes&) { benchmark::DoNotOptimize(fcs16(in)); }));
  jobs.push_back(
      encoding_job("FCS-32", [](ByteView in, Bytes&) { benchmark::DoNotOptimize(fcs32(in)); }));
  add_octet_stuffing(jobs, "octet stuffing", 0);
  add_octet_stuffing(jobs, "full-ACCM stuffing", hdlc::default_accm);
  add_bit_stuffing(jobs);
  add_cobs(jobs);
  add_both_ways(jobs, "FSE", fse::stuff, fse::unstuff);
  return jobs;
}

}  // namespace lowlink::bench
