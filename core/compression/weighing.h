#pragma once

// How well a packet fits a format and a history, in bits as payload::Evidence counts them, and what
// can be said of a packet that has several readings.

#include "core/compression/receiver.h"
#include "core/payload/evidence.h"

namespace lowlink::compression {

// A format this far behind the best is dropped. A valid inner header weighs more; coincidences of
// a few header octets do not.
inline constexpr int margin_bits = 32;

struct Reading {
  Result result;
  Format format;
  Direction side = Direction::sent;  // without a direction in the capture, the names are arbitrary
  Source source;
  // False for an uncompressed packet that is sound, but that MPPC would send alike.
  bool format_proved = true;
};

struct Weight {
  // Ranks this reading against others of the same packet.
  int fit = 0;
  // The part of that which comes from the plaintext and its check.
  int plaintext_fit = 0;
  // Speaks for our formats against any other data. It leaves out what MPPC and MPPE have too.
  int proof = 0;
  // The reading found a fault.
  bool faulty = false;
  // That fault is in the compressed data or its check, and not in its number or its plaintext.
  bool breaks_format = false;
  payload::Evidence inner;
};

Weight weigh(const Format& format, const Result& result, const Arrival& arrival);

// What a packet says for itself through its compression.
payload::Evidence evidence_of(const Weight& weight);

// Keeps of `result` what all its rivals confirm: of its plaintext, and of its findings. If that
// costs the packet its delivery, or the reason for its discard, `doubt` is raised instead.
void keep_common(Result& result, std::span<const Result* const> rivals, FindingId doubt);

// What a packet would be to MPPC (RFC 2118). A plain one is octet for octet an uncompressed packet
// of LZS-DCP or of extended mode.
enum class Mppc : uint8_t { opaque, plain, impossible };

Mppc read_as_mppc(ByteView information);

}  // namespace lowlink::compression
