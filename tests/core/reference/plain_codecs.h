#pragma once

// Each codec as its specification reads, an octet or a bit at a time, to hold the fast ones to.

#include <string>

#include "core/check/crc.h"
#include "core/cobs/classic_cobs.h"
#include "core/cobs/ppp_cobs.h"
#include "core/hdlc/octet_stuffing.h"
#include "core/lzs/decompressor.h"

namespace lowlink::plain {

uint32_t crc_of(const CrcModel& model, ByteView content);

void stuff_octets(ByteView frame, const hdlc::SendingAccm& accm, Bytes& out);
hdlc::Unstuffed unstuff_octets(ByteView line, uint32_t accm, Bytes& out);

// Bits are the characters 0 and 1, in the order of the line.
std::string bits_of(ByteView octets);
// Fills the last octet with ones.
Bytes octets_of(const std::string& bits);
std::string stuff_bits(ByteView octets);

void encode_classic(ByteView payload, cobs::Variant variant, Bytes& out, bool close_full_block);
std::optional<size_t> decode_classic(ByteView line, cobs::Variant variant, Bytes& out);
void encode_ppp(ByteView frame, bool zxe, Bytes& out);
cobs::PppDecoded decode_ppp(ByteView line, Bytes& out);

lzs::Decompressed decompress(ByteView block, ByteView history, Bytes& out, size_t limit);
// Tries every offset and every length. The end marker is counted.
size_t fewest_lzs_bits(ByteView plaintext, ByteView history);

}  // namespace lowlink::plain
