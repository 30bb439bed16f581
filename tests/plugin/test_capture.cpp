#include "tests/plugin/test_capture.h"

#include "core/compression/ccp_options.h"
#include "core/dcp/dcp_sender.h"
#include "generator/capture/writer.h"

namespace lowlink::test {

void TestCapture::add(const Bytes& octets, std::optional<Direction> direction, uint32_t interface) {
  entries_.push_back({octets, direction, interface});
}

std::string TestCapture::path() const {
  std::string file = scratch_.path("capture.pcapng");
  capture::Writer writer(file, {.link_type = static_cast<capture::LinkType>(link_type_),
                                .dissector_name = dissector_,
                                .interfaces = 2});
  capture::Time time{};
  for (const Entry& entry : entries_) {
    writer.write(
        {time += std::chrono::milliseconds(1), entry.direction, entry.octets, {}, entry.interface});
  }
  writer.commit();
  return file;
}

Values TestCapture::values(const std::string& field, const Arguments& more) const {
  return field_values(path(), field, more);
}

Values TestCapture::payloads(const Arguments& more) const {
  Values texts;
  for (const std::string& value : values("udp.payload", more)) {
    const Bytes octets = hex(value);
    if (starts_with(octets, {'#'})) texts.emplace_back(octets.begin(), octets.end());
  }
  return texts;
}

std::string TestCapture::output(const Arguments& more) const {
  const Outcome outcome = run_tshark(Arguments{"-r", path()} + more);
  return outcome.out + outcome.err;
}

std::string reading(const std::string& name) {
  return "#" + name + std::string(40, '.') + name;
}

Bytes reading_packet(const std::string& name, Direction direction) {
  return udp_packet(text(reading(name)), direction);
}

std::vector<Directed> compressed_session(const std::string& name) {
  const Bytes option = compression::write_option(dcp::Parameters{});
  std::vector<Directed> packets = handshake(ppp::protocol::ccp, option, option);
  PerDirection<dcp::Sender> senders{dcp::Sender({}), dcp::Sender({})};
  for (int i = 0; i < 6; ++i) {
    const Direction direction = both_directions[i % 2];
    packets.push_back({direction, hex("00FD") + senders[direction].send(reading_packet(
                                                    name + std::to_string(i), direction))});
  }
  return packets;
}

Values session_payloads(const std::string& name) {
  Values payloads;
  for (int i = 0; i < 6; ++i) payloads.push_back(reading(name + std::to_string(i)));
  return payloads;
}

Values sorted(Values values) {
  std::ranges::sort(values);
  return values;
}

Values operator+(Values left, const Values& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

}  // namespace lowlink::test
