#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/bytes.h"

namespace lowlink {

// Lower-case digit pairs with nothing between them.
std::string to_hex(ByteView octets);

// Reads digit pairs of either case, with white space or colons between pairs.
std::optional<Bytes> from_hex(std::string_view text);

}  // namespace lowlink
