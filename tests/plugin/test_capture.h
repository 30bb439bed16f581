#pragma once

// A capture written packet by packet, and what the real tshark makes of it.

#include "generator/capture/record.h"
#include "tests/support/process.h"
#include "tests/support/wire.h"

namespace lowlink::test {

using Values = std::vector<std::string>;

class TestCapture {
 public:
  // `link_type` is the number in the file. The file is pcapng, so that it can hold directions.
  explicit TestCapture(int link_type = 252, std::string dissector = "lowlink")
      : link_type_(link_type), dissector_(std::move(dissector)) {}

  void add(const Bytes& octets, std::optional<Direction> direction = sent, uint32_t interface = 0);

  std::string path() const;
  Values values(const std::string& field, const Arguments& more = {}) const;
  // UDP payloads as text.
  Values payloads(const Arguments& more = {}) const;
  std::string output(const Arguments& more) const;

 private:
  struct Entry {
    Bytes octets;
    std::optional<Direction> direction;
    uint32_t interface;
  };

  ScratchDir scratch_;
  int link_type_;
  std::string dissector_;
  std::vector<Entry> entries_;
};

// A UDP packet that LZS shortens, and the payload that it gives.
std::string reading(const std::string& name);
Bytes reading_packet(const std::string& name, Direction direction = sent);

// CCP for LZS-DCP, then three compressed packets each way, named after `name`.
std::vector<Directed> compressed_session(const std::string& name);
Values session_payloads(const std::string& name);

Values sorted(Values values);
Values operator+(Values left, const Values& right);

}  // namespace lowlink::test
