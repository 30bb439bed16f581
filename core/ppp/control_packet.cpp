#include "core/ppp/control_packet.h"

#include "core/base/byte_reader.h"

namespace lowlink::ppp {

// RFC 1661 section 5: octets past the length are padding, and a bad length discards the packet.
std::optional<ControlPacket> read_control_packet(ByteView information) {
  ByteReader reader(information);
  ControlPacket packet{.code = Code{reader.u8()}, .identifier = reader.u8()};
  const size_t length = reader.u16();
  if (length < control_header_size || length > information.size()) return std::nullopt;
  packet.data = reader.take(length - control_header_size);
  return packet;
}

Bytes make_control_packet(Code code, uint8_t identifier, ByteView data,
                          std::optional<uint16_t> false_length) {
  Bytes packet{static_cast<uint8_t>(code), identifier};
  append_big_endian(packet, false_length.value_or(control_header_size + data.size()), 2);
  append(packet, data);
  return packet;
}

// Section 6: the length counts the option's header too, and an overrun discards the whole packet.
std::optional<std::vector<Option>> read_options(const ControlPacket& packet) {
  std::vector<Option> options;
  for (ByteReader reader(packet.data); reader.remaining() > 0;) {
    const size_t offset = control_header_size + reader.offset();
    const uint8_t type = reader.u8();
    const size_t length = reader.u8();
    if (length < option_header_size) return std::nullopt;
    options.push_back({type, reader.take(length - option_header_size), {offset, length}});
    if (!reader.ok()) return std::nullopt;
  }
  return options;
}

std::vector<Option> options_in(ByteView options) {
  return read_options({.data = options}).value_or(std::vector<Option>{});
}

void append_option(Bytes& options, uint8_t type, ByteView value,
                   std::optional<uint8_t> false_length) {
  options.push_back(type);
  options.push_back(false_length.value_or(option_header_size + value.size()));
  append(options, value);
}

}  // namespace lowlink::ppp
