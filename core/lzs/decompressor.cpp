#include "core/lzs/decompressor.h"

#include "core/lzs/tokens.h"

namespace lowlink::lzs {

Decompressed decompress(ByteView block, ByteView history, Bytes& out, size_t limit) {
  using enum Decompressed::Status;
  const size_t start = out.size();
  for (TokenReader reader(block, true);;) {
    const Token token = reader.next();
    if (token.kind == Token::Kind::end_marker) return {ok, token.end_bit};
    if (token.kind == Token::Kind::zero_offset) return {zero_offset, token.first_bit};
    if (token.kind == Token::Kind::cut_short) return {no_end_marker, token.first_bit};
    size_t made = out.size() - start;
    if (token.offset > made + history.size()) return {offset_before_start, token.first_bit};
    if (token.length > limit - made) return {too_long, token.first_bit};
    for (size_t i = 0; i < token.length; ++i, ++made) {
      out.push_back(token.offset == 0      ? token.raw_byte
                    : token.offset <= made ? out[start + made - token.offset]
                                           : history[history.size() + made - token.offset]);
    }
  }
}

}  // namespace lowlink::lzs
