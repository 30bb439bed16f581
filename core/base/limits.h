#pragma once

#include <cstddef>

namespace lowlink {

// The most that a frame, a reassembled packet or a decompressed packet holds after its headers.
inline constexpr size_t max_content = 65535;

// With the protocol field.
inline constexpr size_t max_packet = max_content + 2;

// With the address and control fields too, but not the FCS.
inline constexpr size_t max_frame = max_packet + 2;

}  // namespace lowlink
