#pragma once

// Where in a capture things came from, and how we know what we know.

#include <memory>
#include <optional>

#include "core/base/bytes.h"
#include "core/base/direction.h"

namespace lowlink {

// Records of a capture count from 1, as Wireshark's frames do. 0 is no record.
using RecordNumber = uint32_t;

inline constexpr int64_t nanoseconds_per_second = 1'000'000'000;

// The circumstances in which octets reach a receiver.
struct Arrival {
  RecordNumber record = 0;
  int64_t time = 0;  // in nanoseconds
  std::optional<Direction> direction;
  size_t missing = 0;            // octets that followed on the line, but that the capture left out
  bool missing_is_exact = true;  // false if escapes or other fragments may be among them
};

// What one record gave to a frame or a packet.
struct Piece {
  RecordNumber record = 0;
  size_t length = 0;

  bool operator==(const Piece&) const = default;
};

using Pieces = std::vector<Piece>;

// A link forward to a record that has not come yet. It holds 0 until then.
using LaterRecord = std::shared_ptr<RecordNumber>;

inline LaterRecord make_later_record() {
  return std::make_shared<RecordNumber>(0);
}

// Why a parameter has its value.
struct Source {
  enum class Kind : uint8_t { standard, negotiated, inferred, preference };

  Kind kind = Kind::standard;
  RecordNumber record = 0;  // the Configure-Ack, or the evidence

  static Source negotiated(RecordNumber record) { return {Kind::negotiated, record}; }
  static Source inferred(RecordNumber record) { return {Kind::inferred, record}; }
  static Source preference() { return {Kind::preference, 0}; }
};

// An FCS, a CRC or an LCB as received.
struct CheckValue {
  Range where;
  uint32_t received = 0;
  std::optional<uint32_t> computed;  // nothing where the data is not all known

  bool good() const { return computed == received; }
  bool bad() const { return computed && !good(); }
};

}  // namespace lowlink
