#include "tests/generator/peers/recording.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "tests/support/process.h"

namespace lowlink::test {
namespace {

struct ControlProtocol {
  std::string name;
  Words codes;  // from code 1 on
};

// By tshark's name for the protocol. Null if it is no control protocol.
const ControlProtocol* find_control_protocol(const std::string& name) {
  static const Words codes{"ConfReq", "ConfAck", "ConfNak", "ConfRej",  "TermReq",
                           "TermAck", "CodeRej", "ProtRej", "EchoReq",  "EchoRep",
                           "DiscReq", "Ident",   "TimeRem", "ResetReq", "ResetAck"};
  static const std::map<std::string, ControlProtocol> protocols{
      {"lcp", {"LCP", codes}},
      {"ipcp", {"IPCP", codes}},
      {"ipv6cp", {"IPV6CP", codes}},
      {"ccp", {"CCP", codes}},
      {"pap", {"PAP", {"AuthReq", "AuthAck", "AuthNak"}}},
      {"chap", {"CHAP", {"Challenge", "Response", "Success", "Failure"}}}};
  const auto found = protocols.find(name);
  return found == protocols.end() ? nullptr : &found->second;
}

std::string attribute(const std::string& element, const std::string& name) {
  const std::string opening = ' ' + name + "=\"";
  const size_t found = element.find(opening);
  if (found == std::string::npos) return {};
  const size_t start = found + opening.size();
  return element.substr(start, element.find('"', start) - start);
}

}  // namespace

// A record may hold several frames. Only PDML keeps the order of different fields within it.
Recording::Recording(const std::string& capture) {
  const Outcome tshark = run_tshark({"-r", capture, "-T", "pdml"});
  if (tshark.status != 0) throw std::runtime_error("tshark failed: " + tshark.err);

  Direction direction = Direction::sent;
  const ControlProtocol* protocol = nullptr;
  std::string code;
  for (const std::string& element : split(tshark.out, '\n')) {
    const std::string name = attribute(element, "name");
    const std::string value = attribute(element, "show");
    if (name.empty()) continue;
    if (name == "lowlink.direction") {
      direction = value == "0" ? Direction::sent : Direction::received;
    }
    fields_[direction].push_back({name, value});

    // The packet that a Protocol-Reject quotes is indented further.
    if (element.starts_with("  <proto ")) protocol = find_control_protocol(name);
    if (protocol == nullptr) continue;
    if (name.ends_with(".code")) code = protocol->codes.at(std::stoi(value) - 1);
    if (name.ends_with(".identifier")) {
      control_packets_[direction].push_back(
          fmt::format("{} {} id={:#x}", protocol->name, code, std::stoi(value, nullptr, 0)));
      protocol = nullptr;
    }
  }
}

Words Recording::values(Direction direction, const std::string& field) const {
  Words found;
  for (const auto& [name, value] : fields_[direction]) {
    if (name == field) found.push_back(value);
  }
  return found;
}

size_t Recording::count(Direction direction, const std::string& field,
                        const std::string& value) const {
  return std::ranges::count(values(direction, field), value);
}

Words Recording::findings() const {
  Words found = values(Direction::sent, "lowlink.finding");
  for (const std::string& id : values(Direction::received, "lowlink.finding")) found.push_back(id);
  return found;
}

}  // namespace lowlink::test
