// Other people's codecs, through the outputs kept in the shared folder.

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "core/check/fcs.h"
#include "core/hdlc/bit_stuffing.h"
#include "core/hdlc/line_coding.h"
#include "core/lzs/compressor.h"
#include "tests/core/reference/plain_codecs.h"
#include "tests/support/octets.h"
#include "tests/support/paths.h"

namespace lowlink::test {
namespace {

struct Vector {
  std::string name;
  Bytes plain;
  Bytes coded;
  bool zxe;
  FcsWidth fcs;
  size_t frame_bits;
};

std::vector<Vector> vectors_in(const std::string& file) {
  std::vector<Vector> vectors;
  for (const auto& entry :
       nlohmann::json::parse(read_file(shared_path("vectors/" + file + ".json")))) {
    const std::string coded = entry.at(entry.contains("encoded") ? "encoded" : "compressed");
    vectors.push_back({file + ": " + entry.value("name", ""), hex(entry.value("plain", "")),
                       hex(coded), entry.value("zpzr", 0) != 0,
                       static_cast<FcsWidth>(entry.value("fcs_bits", 0) / 8),
                       entry.value("frame_bits", 0U)});
  }
  EXPECT_FALSE(vectors.empty()) << file;
  return vectors;
}

void expect_lzs(const Vector& vector, ByteView history) {
  SCOPED_TRACE(vector.name);
  Bytes out;
  EXPECT_EQ(lzs::decompress(vector.coded, history, out).status, lzs::Decompressed::Status::ok);
  EXPECT_EQ(out, vector.plain);
  Bytes ours;
  lzs::compress(vector.plain, history, lzs::Level::best, ours);
  EXPECT_LE(ours.size(), vector.coded.size());
}

}  // namespace

TEST(PeerVectors, Lzs) {
  SKIP_WITHOUT_SHARED();
  for (const char* file : {"lzs-openconnect", "lzs-cmcqueen", "lzs-isdn4k", "lzs-published"}) {
    for (const Vector& vector : vectors_in(file)) expect_lzs(vector, {});
  }
}

TEST(PeerVectors, LzsWithHistory) {
  SKIP_WITHOUT_SHARED();
  for (const char* file : {"lzs-history-cmcqueen", "lzs-history-isdn4k"}) {
    Bytes history;
    for (const Vector& vector : vectors_in(file)) {
      expect_lzs(vector, history);
      append(history, vector.plain);
    }
  }
}

TEST(PeerVectors, PppCobs) {
  SKIP_WITHOUT_SHARED();
  for (const Vector& vector : vectors_in("ppp-cobs-draft")) {
    SCOPED_TRACE(vector.name);
    Bytes out;
    EXPECT_EQ(cobs::decode_ppp(vector.coded, out).ending, cobs::PppDecoded::Ending::complete);
    EXPECT_EQ(out, vector.plain);
    out.clear();
    cobs::encode_ppp(vector.plain, vector.zxe, out);
    EXPECT_EQ(to_hex(out), to_hex(vector.coded));
  }
}

TEST(PeerVectors, ClassicAndReducedCobs) {
  SKIP_WITHOUT_SHARED();
  for (const auto& [file, variant] :
       {std::pair{"cobs-classic", cobs::Variant::classic}, {"cobsr", cobs::Variant::reduced}}) {
    for (const Vector& vector : vectors_in(file)) {
      SCOPED_TRACE(vector.name);
      Bytes out;
      EXPECT_FALSE(cobs::decode_classic(vector.coded, variant, out));
      EXPECT_EQ(out, vector.plain);
      out.clear();
      cobs::encode_classic(vector.plain, variant, out);
      EXPECT_EQ(to_hex(out), to_hex(vector.coded));
    }
  }
}

TEST(PeerVectors, BitStuffing) {
  SKIP_WITHOUT_SHARED();
  for (Vector& vector : vectors_in("hdlc-bitstuffed")) {
    SCOPED_TRACE(vector.name);
    hdlc::LineCoder({.msb_first = true}).decode(vector.coded);
    append_fcs(vector.plain, vector.fcs);

    std::vector<hdlc::BitFrame> frames;
    hdlc::BitUnstuffer().feed(vector.coded, frames);
    ASSERT_EQ(frames.size(), 1U);
    EXPECT_EQ(frames[0].octets, vector.plain);
    EXPECT_EQ(frames[0].end_bit, vector.frame_bits);

    hdlc::BitStuffer stuffer;
    stuffer.flag();
    stuffer.data(vector.plain);
    stuffer.flag();
    stuffer.flag();
    Bytes line;
    stuffer.take(line);
    EXPECT_EQ(plain::bits_of(line).substr(0, vector.frame_bits),
              plain::bits_of(vector.coded).substr(0, vector.frame_bits));
  }
}

}  // namespace lowlink::test
