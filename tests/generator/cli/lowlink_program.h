#pragma once

#include <unistd.h>

#include "generator/io/capture/reader.h"
#include "generator/io/capture/writer.h"
#include "tests/support/messages.h"
#include "tests/support/octets.h"
#include "tests/support/process.h"

namespace lowlink::test {

inline Arguments lowlink(Arguments arguments) {
  arguments.insert(arguments.begin(), binary_path("lowlink"));
  return arguments;
}

template <typename Condition>
bool eventually(const Condition& holds) {
  for (int tries = 0; tries < 3000 && !holds(); ++tries) usleep(10'000);
  return holds();
}

// Two ports, each of which reads what the other writes.
class Cable {
  ScratchDir folder_;

 public:
  Cable() {
    eventually(
        [this] { return access(near.c_str(), F_OK) == 0 && access(far.c_str(), F_OK) == 0; });
  }

  const std::string near = folder_.path("near");
  const std::string far = folder_.path("far");

 private:
  Process socat_{{"socat", "pty,raw,echo=0,link=" + near, "pty,raw,echo=0,link=" + far}};
};

inline std::string write_capture(const ScratchDir& folder,
                                 const std::vector<capture::Record>& records,
                                 const capture::Layout& layout = {}) {
  capture::Writer writer(folder.path("in.pcapng"), layout);
  for (const capture::Record& record : records) writer.write(record);
  writer.commit();
  return folder.path("in.pcapng");
}

inline PerDirection<Bytes> octets_in(const std::string& path, uint32_t interface = 0) {
  PerDirection<Bytes> octets;
  capture::Reader reader(path);
  while (const auto record = reader.next()) {
    if (record->direction && record->interface == interface)
      append(octets[*record->direction], record->octets);
  }
  return octets;
}

inline std::vector<Bytes> records_in(const std::string& path, Direction direction) {
  std::vector<Bytes> records;
  capture::Reader reader(path);
  while (const auto record = reader.next()) {
    if (record->direction == direction) records.push_back(to_bytes(record->octets));
  }
  return records;
}

// An LCP Configure-Request and its Configure-Ack, as they are on a line.
inline const Bytes lcp_request = hex("7eff7d23c0217d217d217d207d24d1b57e");
inline const Bytes lcp_ack = hex("7eff7d23c0217d227d217d207d247d3c907e");

}  // namespace lowlink::test
