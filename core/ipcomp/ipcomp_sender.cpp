#include "core/ipcomp/ipcomp_sender.h"

namespace lowlink::ipcomp {

std::optional<Bytes> send(uint8_t next_header, ByteView payload, lzs::Level level,
                          const compression::Lies& lies) {
  const compression::SenderOptions options{
      .level = level, .max_information = std::max<size_t>(payload.size(), 1) - 1};
  const auto block = block_to_send(payload, {}, header_size, options, lies);
  if (!block) return std::nullopt;

  Bytes datagram{next_header, static_cast<uint8_t>(lies.header_flips)};
  append_big_endian(datagram, lzs_cpi, 2);
  append(datagram, *block);
  return datagram;
}

}  // namespace lowlink::ipcomp
