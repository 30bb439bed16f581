#pragma once

// A row of any dump, less its offset: cells of digits, and perhaps the same octets again as text.

#include <string_view>

#include "core/base/bytes.h"

namespace lowlink::import {

struct CellStyle {
  unsigned base = 16;
  size_t digits = 2;
  size_t octets = 1;
  bool little_endian = false;
};

struct HexRow {
  enum class Ending : uint8_t {
    line_end,
    text_column,
    half_octet,  // a cell lacks a digit; its whole octets are kept
    other_text,
  };

  Bytes octets;
  Ending ending = Ending::line_end;
  bool text_agrees = false;  // the text column shows just these octets
};

HexRow read_row(std::string_view text, const CellStyle& style = {});

// Whether `text`, with or without bars around it, is how a dump would show `octets`.
bool is_text_column(std::string_view text, ByteView octets);

}  // namespace lowlink::import
