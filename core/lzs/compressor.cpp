#include "core/lzs/compressor.h"

#include "core/lzs/tokens.h"

namespace lowlink::lzs {

void compress(ByteView plaintext, ByteView history, Level level, Bytes& out) {
  Bytes text = to_bytes(history.last(std::min(history.size(), max_offset)));
  size_t covered = text.size();
  append(text, plaintext);
  std::vector<int> head(4096, -1);
  std::vector<int> previous(text.size(), -1);
  TokenWriter writer;
  for (size_t at = 0; at < text.size(); ++at) {
    if (at + 1 < text.size()) {
      int& latest = head[text[at] << 4 ^ text[at + 1]];
      previous[at] = latest;
      latest = static_cast<int>(at);
    }
    if (at < covered) continue;
    size_t length = 1;
    size_t offset = 0;
    size_t tries = level == Level::best ? max_offset : 8;
    for (int from = previous[at]; from >= 0 && at - from <= max_offset && tries-- > 0;
         from = previous[from]) {
      size_t same = 0;
      while (at + same < text.size() && text[from + same] == text[at + same]) ++same;
      if (same <= length) continue;
      length = same;
      offset = at - from;
    }
    offset == 0 ? writer.raw_byte(text[at]) : writer.string(offset, length);
    covered += length;
  }
  writer.end_marker();
  append(out, writer.finish());
}

}  // namespace lowlink::lzs
