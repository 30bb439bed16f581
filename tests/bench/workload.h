#pragma once

#include <array>
#include <string>

#include "core/base/bytes.h"

namespace lowlink::bench {

using Packets = std::vector<Bytes>;

enum class Content : uint8_t { text, binary, random };

inline constexpr std::array all_contents{Content::text, Content::binary, Content::random};
inline constexpr std::array<size_t, 2> packet_sizes{1500, 64};

std::string name_of(Content content);

// Text is the regular files of /usr/share/common-licenses in name order, and binary is
// /usr/bin/tshark. Throws if they cannot be read.
Bytes octets_of(Content content);
const Packets& packets_of(Content content, size_t size);
size_t total_size(const Packets& packets);

}  // namespace lowlink::bench
