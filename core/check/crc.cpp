#include "core/check/crc.h"

#include <array>

namespace lowlink {
namespace {

constexpr std::array<CrcModel, 10> models{{
    {"crc16-ccitt-false", 2, 0x1021, 0xFFFF, false, 0},
    {"crc16-xmodem", 2, 0x1021, 0, false, 0},
    {"crc16-x25", 2, 0x1021, 0xFFFF, true, 0xFFFF},
    {"crc16-kermit", 2, 0x1021, 0, true, 0},
    {"crc16-modbus", 2, 0x8005, 0xFFFF, true, 0},
    {"crc16-arc", 2, 0x8005, 0, true, 0},
    {"crc32", 4, 0x04C11DB7, 0xFFFFFFFF, true, 0xFFFFFFFF},
    {"crc32c", 4, 0x1EDC6F41, 0xFFFFFFFF, true, 0xFFFFFFFF},
    {"crc32-mpeg2", 4, 0x04C11DB7, 0xFFFFFFFF, false, 0},
    {"crc32-bzip2", 4, 0x04C11DB7, 0xFFFFFFFF, false, 0xFFFFFFFF},
}};

// A reflected register lies in the low bits of a word and shifts down; any other lies in the high
// bits and shifts up.
constexpr uint32_t in_register(const CrcModel& model, uint32_t value) {
  const uint32_t high = value << (32 - 8 * model.width);
  if (!model.reflected) return high;
  uint32_t mirrored = 0;
  for (unsigned bit = 0; bit < 32; ++bit) mirrored |= (high >> bit & 1) << (31 - bit);
  return mirrored;
}

using Table = std::array<uint32_t, 256>;

constexpr Table table_of(const CrcModel& model) {
  const uint32_t polynomial = in_register(model, model.polynomial);
  Table table{};
  for (uint32_t octet = 0; octet < table.size(); ++octet) {
    uint32_t crc = model.reflected ? octet : octet << 24;
    for (int bit = 0; bit < 8; ++bit) {
      crc =
          model.reflected ? crc >> 1 ^ (crc & 1) * polynomial : crc << 1 ^ (crc >> 31) * polynomial;
    }
    table[octet] = crc;
  }
  return table;
}

constexpr auto tables = [] {
  std::array<Table, models.size()> all{};
  for (size_t i = 0; i < models.size(); ++i) all[i] = table_of(models[i]);
  return all;
}();

}  // namespace

std::span<const CrcModel> crc_models() {
  return models;
}

const CrcModel* find_crc_model(std::string_view name) {
  for (const CrcModel& model : models) {
    if (model.name == name) return &model;
  }
  return nullptr;
}

uint32_t crc_of(const CrcModel& model, ByteView content) {
  const Table& table = tables[&model - models.data()];
  uint32_t crc = in_register(model, model.initial);
  if (model.reflected) {
    for (const uint8_t octet : content) crc = crc >> 8 ^ table[(crc ^ octet) & 0xFF];
  } else {
    for (const uint8_t octet : content) crc = crc << 8 ^ table[crc >> 24 ^ octet];
    crc >>= 32 - 8 * model.width;
  }
  return crc ^ model.final_xor;
}

void append_crc(Bytes& payload, TrailingCrc crc, uint32_t damage) {
  if (crc.model == nullptr) return;
  const uint32_t value = crc_of(*crc.model, payload) ^ damage;
  (crc.big_endian ? append_big_endian : append_little_endian)(payload, value, crc.model->width);
}

}  // namespace lowlink
