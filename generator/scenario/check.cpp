
#include "core/ppp/protocol.h"
#include "generator/io/error.h"
#include "generator/io/text/wording.h"
#include "generator/scenario/flow_plan.h"
#include "generator/scenario/problem.h"
#include "generator/scenario/setting.h"

namespace lowlink::scenario {
namespace {

std::vector<std::string> name_flows(std::vector<Flow>& flows) {
  constexpr const char* types[] = {"udp", "icmp", "voice", "tcp", "http", "raw", "capture"};
  std::vector<std::string> names;
  for (Flow& flow : flows) {
    if (flow.name.empty()) {
      flow.name = fmt::format("{}{}", types[static_cast<size_t>(flow.type)], names.size() + 1);
    }
    if (std::ranges::count(names, flow.name) > 0) {
      refuse(fmt::format("/flows/{}/name", names.size()), "another flow already has this name");
    }
    names.push_back(flow.name);
  }
  return names;
}

bool is_carrier(uint16_t number) {
  using namespace ppp::protocol;
  return number == multilink || number == compressed || number == link_compressed ||
         number == stac_lzs;
}

void check_content(const Flow& flow, const std::string& path) {
  const int sources = flow.content.has_value() + flow.text.has_value() + flow.hex.has_value() +
                      flow.file.has_value();
  if (sources > 1) refuse(path, "expected only one of content, text, hex and file");
  if (flow.interval && flow.rate) refuse(path + "/rate", "expected interval_ms or rate, not both");
  if (flow.type == Flow::Type::capture && !flow.file) {
    refuse(path, "expected the key \"file\", with a pcap or pcapng file");
  }
  if (flow.two_way() && flow.size == 0) refuse(path + "/size", "expected at least 1 for TCP");
  if ((flow.ppp_protocol & 0x0101) != 0x0001 || is_carrier(flow.ppp_protocol)) {
    refuse(path + "/ppp_protocol",
           "expected a network protocol, with an even high octet and an odd low one, saw {:04X}",
           flow.ppp_protocol);
  }
}

void check_class(const Flow& flow, const Setting& setting, const std::string& path) {
  if (const auto why = setting.bad_class(flow)) refuse(path + "/class", "{}", *why);
}

void check_flow(const Flow& flow, const Scenario& scenario, const std::string& path) {
  check_content(flow, path);
  const Setting setting(scenario, flow.direction);
  check_class(flow, setting, path);
  if (flow.two_way()) check_class(flow, setting.reverse(), path);

  const uint64_t histories = std::max<uint64_t>(setting.stack.compression.histories, 1);
  if (flow.history > histories) {
    refuse(path + "/history", "expected at most compression.histories, {}, saw {}", histories,
           flow.history);
  }
  if (!setting.is_ppp() && flow.ppp_protocol != ppp::protocol::ipv4) {
    refuse(path + "/ppp_protocol", "applies only where link.protocol is ppp");
  }
  try {
    const FlowPlan plan(flow);
    if (const auto why = too_long(plan.longest_packet(), flow, setting)) {
      refuse(path + "/size", "{}", *why);
    }
  } catch (const Error& error) {
    refuse(flow.file ? path + "/file" : path, "{}", error.what());
  }
}

void direct_fault(PlacedFault& placed, const Scenario& scenario,
                  const std::vector<std::string>& names, const std::string& path) {
  const size_t index = placed.flow ? std::ranges::find(names, *placed.flow) - names.begin() : 0;
  if (placed.flow && index == names.size()) {
    refuse(path + "/flow", "no flow has this name{}", did_you_mean(*placed.flow, names));
  }
  const Flow& flow = scenario.flows[index];
  if (!placed.direction) placed.direction = flow.direction;
  if (placed.flow && !flow.sends_in(*placed.direction)) {
    refuse(path + "/direction", "that flow has no packets in this direction");
  }
}

}  // namespace

void complete_and_check(Scenario& scenario, const FaultKeys& faults) {
  check_link(scenario);
  const std::vector<std::string> names = name_flows(scenario.flows);
  for (size_t i = 0; i < scenario.flows.size(); ++i) {
    check_flow(scenario.flows[i], scenario, fmt::format("/flows/{}", i));
  }
  for (size_t i = 0; i < scenario.faults.size(); ++i) {
    const std::string path = fmt::format("/faults/{}", i);
    direct_fault(scenario.faults[i], scenario, names, path);
    faults.check(scenario.faults[i], scenario, path);
  }
}

}  // namespace lowlink::scenario
