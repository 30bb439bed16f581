#pragma once

#include "core/base/bytes.h"

namespace lowlink {

// The one bounds-checked reader. A read past the end gives zeros or nothing and clears ok(), so a
// parser reads all of its fields and asks once.
class ByteReader {
 public:
  explicit ByteReader(ByteView octets) : octets_(octets) {}

  ByteView take(size_t length) {
    if (length > remaining()) {
      ok_ = false;
      offset_ = octets_.size();
      return {};
    }
    offset_ += length;
    return octets_.subspan(offset_ - length, length);
  }

  uint32_t big_endian(size_t width) {
    uint32_t value = 0;
    for (const uint8_t octet : take(width)) value = value << 8 | octet;
    return value;
  }

  uint32_t little_endian(size_t width) {
    uint32_t value = 0;
    const ByteView field = take(width);
    for (size_t i = field.size(); i-- > 0;) value = value << 8 | field[i];
    return value;
  }

  uint8_t u8() { return static_cast<uint8_t>(big_endian(1)); }
  uint16_t u16() { return static_cast<uint16_t>(big_endian(2)); }
  uint32_t u32() { return big_endian(4); }

  ByteView rest() const { return octets_.subspan(offset_); }
  size_t offset() const { return offset_; }
  size_t remaining() const { return octets_.size() - offset_; }
  bool ok() const { return ok_; }

 private:
  ByteView octets_;
  size_t offset_ = 0;
  bool ok_ = true;
};

}  // namespace lowlink
