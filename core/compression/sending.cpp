#include "core/compression/sending.h"

namespace lowlink::compression {

std::optional<Bytes> block_to_send(ByteView plaintext, const lzs::Window& history, size_t overhead,
                                   const SenderOptions& options, const Lies& lies) {
  if (lies.block) return lies.block;
  if (lies.compress == false) return std::nullopt;

  Bytes block;
  lzs::compress(plaintext, history.view(), options.level, block);
  if (options.delete_final_zero && block.back() == 0) block.pop_back();

  const bool worthwhile = options.compress_always || block.size() < plaintext.size();
  const bool fits = block.size() + overhead <= options.max_information;
  if (lies.compress.value_or(worthwhile && fits)) return block;
  return std::nullopt;
}

}  // namespace lowlink::compression
