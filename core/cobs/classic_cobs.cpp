#include "core/cobs/classic_cobs.h"

namespace lowlink::cobs {

void encode_classic(ByteView payload, Variant variant, Bytes& out, bool close_full_block) {
  size_t code = out.size();
  out.push_back(1);
  for (size_t i = 0; i < payload.size(); ++i) {
    if (payload[i] != 0) {
      out.push_back(payload[i]);
      if (++out[code] != 0xFF || (i + 1 == payload.size() && !close_full_block)) continue;
    }
    code = out.size();
    out.push_back(1);
  }
  if (variant == Variant::reduced && out[code] > 1 && out.back() >= out[code]) {
    out[code] = out.back();
    out.pop_back();
  }
}

std::optional<size_t> decode_classic(ByteView line, Variant variant, Bytes& out) {
  for (size_t at = 0; at < line.size();) {
    const size_t code = std::max<size_t>(line[at], 1);
    append(out, line.subspan(at + 1, std::min(code, line.size() - at) - 1));
    if (code > line.size() - at) {
      if (variant == Variant::classic) return at;
      out.push_back(code);
    }
    at += code;
    if (code != 0xFF && at < line.size()) out.push_back(0);
  }
  return std::nullopt;
}

}  // namespace lowlink::cobs
