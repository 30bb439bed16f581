#include "core/fse/compact_header.h"

#include "core/base/byte_reader.h"

namespace lowlink::fse {

Header Header::of_class(uint16_t class_number, bool extended, bool resumes, uint32_t count) {
  Header header{.extended = extended, .resumes = resumes};
  header.class_field = std::min(class_number, first_unsuspendable_class);
  const uint32_t sequence = header.suspendable() ? count : class_number - first_unsuspendable_class;
  header.sequence = sequence & ((1U << header.sequence_width()) - 1);
  return header;
}

Header Header::read(ByteView fragment) {
  ByteReader reader(fragment);
  const uint8_t first = reader.u8();
  Header header{.extended = (first & last_octet_bit) == 0, .resumes = (first & resume_bit) != 0};
  header.class_field = (first & class_bits) >> 1;
  header.sequence = (first & sequence_bits) >> 4;
  if (header.extended) header.sequence |= (reader.u8() >> 1) << 3;
  return header;
}

void Header::append_to(Bytes& frame) const {
  frame.push_back((resumes ? resume_bit : 0) | (sequence << 4 & sequence_bits) |
                  (class_field << 1 & class_bits) | (extended ? 0 : last_octet_bit));
  if (extended) frame.push_back((sequence >> 3) << 1 | last_octet_bit);
}

}  // namespace lowlink::fse
