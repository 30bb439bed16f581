#pragma once

// Modem chat between frames.

#include "core/base/bytes.h"

namespace lowlink::line {

// How many of the first octets are printable ASCII or white space.
size_t text_length(ByteView octets);

// How many of the first octets are whole lines of text.
size_t text_lines_length(ByteView octets);

// Whether `octets` read as something that a modem or its user would type.
bool is_chat(ByteView octets);

}  // namespace lowlink::line
