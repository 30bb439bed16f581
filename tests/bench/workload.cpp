#include "tests/bench/workload.h"

#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <set>

namespace lowlink::bench {
namespace {

namespace fs = std::filesystem;

void append_file(Bytes& out, const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read the workload " + path.string());
  out.insert(out.end(), std::istreambuf_iterator<char>(file), {});
}

}  // namespace

std::string name_of(Content content) {
  return std::array{"text", "binary", "random"}.at(static_cast<size_t>(content));
}

Bytes octets_of(Content content) {
  Bytes octets;
  if (content == Content::text) {
    std::set<fs::path> files;
    for (const auto& entry : fs::directory_iterator("/usr/share/common-licenses")) {
      if (fs::is_regular_file(entry.symlink_status())) files.insert(entry.path());
    }
    for (const fs::path& file : files) append_file(octets, file);
  } else if (content == Content::binary) {
    append_file(octets, "/usr/bin/tshark");
  } else {
    octets.resize(300000);
    std::generate(octets.begin(), octets.end(), std::mt19937(1));
  }
  return octets;
}

const Packets& packets_of(Content content, size_t size) {
  static std::map<std::pair<Content, size_t>, Packets> cache;
  Packets& packets = cache[{content, size}];
  if (!packets.empty()) return packets;
  const Bytes octets = octets_of(content);
  for (size_t at = 0; at + size <= octets.size(); at += size) {
    packets.push_back(to_bytes(ByteView(octets).subspan(at, size)));
  }
  return packets;
}

size_t total_size(const Packets& packets) {
  size_t total = 0;
  for (const Bytes& packet : packets) total += packet.size();
  return total;
}

}  // namespace lowlink::bench
