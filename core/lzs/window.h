#pragma once

#include "core/base/bytes.h"
#include "core/lzs/tokens.h"

namespace lowlink::lzs {

// The last octets of a stream, as far back as an offset reaches. Holds no memory until first used.
class Window {
 public:
  void append(ByteView octets) {
    const ByteView kept = octets.last(std::min(octets.size(), max_offset));
    const size_t excess = std::max(octets_.size() + kept.size(), max_offset) - max_offset;
    octets_.erase(octets_.begin(), octets_.begin() + static_cast<ptrdiff_t>(excess));
    lowlink::append(octets_, kept);
  }

  void clear() { octets_.clear(); }
  bool empty() const { return octets_.empty(); }
  ByteView view() const { return octets_; }
  bool operator==(const Window&) const = default;

 private:
  Bytes octets_;
};

}  // namespace lowlink::lzs
