#include "core/lzs/compressor.h"

#include "core/lzs/parses.h"

namespace lowlink::lzs {

void compress(ByteView plaintext, ByteView history, Level level, Bytes& out) {
  const size_t start = out.size();
  const size_t most_bits = raw_byte_bits * plaintext.size() + end_marker_code.bits;
  out.resize(start + most_bits / 8 + word_size);

  const auto write_parse = level == Level::best ? write_shortest_parse : write_greedy_parse;
  const ByteView reachable = history.last(std::min(history.size(), max_offset));
  CodeWriter writer = write_parse(plaintext, reachable, CodeWriter(out.data() + start));
  writer.put(end_marker_code);
  out.resize(writer.end() - out.data());
}

}  // namespace lowlink::lzs
