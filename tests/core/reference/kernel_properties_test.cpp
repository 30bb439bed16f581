// Each decoding kernel undoes its encoder.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"
#include "core/fse/fse_stuffing.h"
#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/line_coding.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/lzs/compressor.h"
#include "core/lzs/decompressor.h"

namespace lowlink {
namespace {

// Up to some 400 octets, rich in those that some codec treats specially.
Bytes awkward_octets() {
  const auto special = rc::gen::element<uint8_t>(0x00, 0x00, 0x11, 0x7D, 0x7E, 0xDE, 0xFF);
  const auto octet = rc::gen::oneOf(special, rc::gen::arbitrary<uint8_t>());
  return *rc::gen::scale(4, rc::gen::container<Bytes>(octet));
}

bool holds(const Bytes& octets, uint8_t octet) {
  return std::find(octets.begin(), octets.end(), octet) != octets.end();
}

}  // namespace

RC_GTEST_PROP(RoundTrip, OctetStuffing, (uint32_t accm)) {
  const Bytes frame = awkward_octets();
  Bytes line;
  hdlc::stuff_octets(frame, accm, line);
  RC_ASSERT(!holds(line, hdlc::flag));
  Bytes out;
  RC_ASSERT(hdlc::unstuff_octets(line, accm, out).removed == 0U);
  RC_ASSERT(out == frame);
}

RC_GTEST_PROP(RoundTrip, BitStuffingAndLineCodingInEveryCut, (bool msb_first, bool nrzi)) {
  Bytes frame = awkward_octets();
  frame.push_back(*rc::gen::arbitrary<uint8_t>());
  hdlc::BitStuffer stuffer;
  stuffer.ones(*rc::gen::inRange(0, 8));
  stuffer.flag();
  stuffer.data(frame);
  stuffer.flag();
  stuffer.ones(24);
  Bytes sent;
  stuffer.take(sent);
  hdlc::LineCoder({msb_first, nrzi}).encode(sent);

  for (size_t cut = 0; cut <= sent.size(); ++cut) {
    Bytes line = sent;
    hdlc::LineCoder coder({msb_first, nrzi});
    hdlc::BitUnstuffer unstuffer;
    std::vector<hdlc::BitFrame> frames;
    for (const auto piece : {std::span(line).first(cut), std::span(line).subspan(cut)}) {
      coder.decode(piece);
      unstuffer.feed(piece, frames);
    }
    RC_ASSERT(frames.size() == 1U);
    RC_ASSERT(frames[0].octets == frame);
    RC_ASSERT(frames[0].spare_bits == 0U);
  }
}

RC_GTEST_PROP(RoundTrip, ClassicCobs, (bool reduced, bool close_full_block)) {
  const Bytes payload = awkward_octets();
  const cobs::Variant variant = reduced ? cobs::Variant::reduced : cobs::Variant::classic;
  Bytes line;
  cobs::encode_classic(payload, variant, line, close_full_block);
  RC_ASSERT(!holds(line, 0));
  Bytes out;
  RC_ASSERT(!cobs::decode_classic(line, variant, out).has_value());
  RC_ASSERT(out == payload);
}

RC_GTEST_PROP(RoundTrip, PppCobsPreemptedAtEveryOctet, (bool zxe)) {
  using Ending = cobs::PppDecoded::Ending;
  const Bytes frame = awkward_octets();
  Bytes whole;
  cobs::encode_ppp(frame, zxe, whole);
  RC_ASSERT(!holds(whole, hdlc::flag));

  for (size_t budget = 0; budget <= whole.size(); ++budget) {
    Bytes line;
    Bytes out;
    const std::optional<size_t> held = cobs::encode_ppp_until(frame, zxe, budget, line);
    RC_ASSERT(held.has_value() == (budget < whole.size()));
    if (held) {
      RC_ASSERT(line.size() - budget <= 1U);
      RC_ASSERT(cobs::decode_ppp(line, out).ending == Ending::inside_block);
      RC_ASSERT(out.size() == *held);
      line.clear();
    }
    cobs::encode_ppp(ByteView(frame).subspan(out.size()), zxe, line);
    RC_ASSERT(cobs::decode_ppp(line, out).ending == Ending::complete);
    RC_ASSERT(out == frame);
  }
}

RC_GTEST_PROP(RoundTrip, FseStuffing, (bool suspended)) {
  const Bytes data = awkward_octets();
  Bytes stuffed;
  fse::stuff(data, stuffed);
  const size_t length = stuffed.size();
  RC_ASSERT(length <= data.size() + (data.size() + 3) / 4);
  if (suspended) append(stuffed, Bytes{fse::fragment_suspend_escape, 0x01, 0x41});
  Bytes out;
  const fse::Unstuffed result = fse::unstuff(stuffed, out);
  RC_ASSERT((result.ending == fse::Unstuffed::Ending::suspended) == suspended);
  RC_ASSERT(result.length == length);
  RC_ASSERT(out == data);
}

RC_GTEST_PROP(RoundTrip, Lzs, (bool best)) {
  const Bytes history = awkward_octets();
  const Bytes plaintext = awkward_octets();
  Bytes block;
  lzs::compress(plaintext, history, best ? lzs::Level::best : lzs::Level::fast, block);
  if (block.back() == 0) block.pop_back();
  Bytes out;
  RC_ASSERT(lzs::decompress(block, history, out).status == lzs::Decompressed::Status::ok);
  RC_ASSERT(out == plaintext);
}

}  // namespace lowlink
