#pragma once

#include <string_view>

#include "core/base/bytes.h"

namespace lowlink {

// A CRC that microcontroller links put after a COBS payload, in the usual catalogue's terms.
struct CrcModel {
  const char* name;  // such as "crc16-modbus"
  size_t width;      // in octets
  uint32_t polynomial;
  uint32_t initial;
  bool reflected;
  uint32_t final_xor;
};

std::span<const CrcModel> crc_models();
const CrcModel* find_crc_model(std::string_view name);

// `model` must be one of crc_models().
uint32_t crc_of(const CrcModel& model, ByteView content);

struct TrailingCrc {
  const CrcModel* model = nullptr;  // none if null
  bool big_endian = false;
};

// Appends the payload's CRC, exclusive-ored with `damage`.
void append_crc(Bytes& payload, TrailingCrc crc, uint32_t damage = 0);

}  // namespace lowlink
