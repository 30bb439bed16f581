// Ten times the packets should cost ten times the time and memory, beyond those of a start.

#include <fmt/core.h>

#include "tests/bench/programs/shapes.h"
#include "tests/bench/programs/traffic.h"
#include "tests/bench/sections.h"

namespace lowlink::bench {
namespace {

constexpr uint64_t few_packets = 100;
constexpr uint64_t many_packets = 100000;
constexpr uint64_t most_packets = 1000000;
constexpr size_t text_size = 500;

struct Row {
  std::string name;
  std::function<Workload(uint64_t packets)> workload;
};

Row traffic_row(const char* name, Plugin plugin, Traffic::Stack stack, bool two_passes) {
  return {name, [=](uint64_t packets) {
            Command command = tshark(plugin, Traffic{stack, packets, text_size}.capture());
            if (two_passes) command.push_back("-2");
            return Workload{command, "UDP", packets / 2};
          }};
}

std::vector<Row> rows() {
  std::vector<Row> all{
      {"lowlink generate",
       [](uint64_t packets) {
         const Traffic traffic{Traffic::Stack::full, packets, text_size};
         return Workload{traffic.generate_command(scratch_path("generated.pcap"))};
       }},
      traffic_row("plain PPP, stock tshark", Plugin::without, Traffic::Stack::plain_ppp, false),
      traffic_row("full stack", Plugin::with, Traffic::Stack::full, false),
      traffic_row("full stack, two passes", Plugin::with, Traffic::Stack::full, true)};
  for (const Shape& shape : bad_shapes()) {
    all.push_back(
        {shape.name, [&shape](uint64_t records) {
           return Workload{tshark(Plugin::with, shape.capture(records)), shape.proof, records / 2};
         }});
  }
  return all;
}

std::string case_name(const Row& row, uint64_t packets) {
  return fmt::format("growth/{}/{}", row.name, packets);
}

// At both sizes, and then what a packet adds on the way to each.
template <class Measure>
std::string columns(const Row& row, double unit, int decimals, double packet_unit,
                    Measure measure) {
  const auto at = [&](uint64_t packets) { return measure(case_name(row, packets)); };
  const auto slope = [&](uint64_t from, uint64_t to) -> std::optional<double> {
    const std::optional<double> low = at(from);
    const std::optional<double> high = at(to);
    if (!low || !high) return std::nullopt;
    return (*high - *low) / (to - from) / packet_unit;
  };
  return fmt::format("{:>7}{:>7}{:>8}{:>8}", figure(ratio(at(many_packets), unit), decimals),
                     figure(ratio(at(most_packets), unit), decimals),
                     figure(slope(few_packets, many_packets), decimals),
                     figure(slope(many_packets, most_packets), decimals));
}

}  // namespace

void register_growth() {
  for (const Row& row : rows()) {
    for (const uint64_t packets : {few_packets, many_packets, most_packets}) {
      register_program(case_name(row, packets), 1, [=] { return row.workload(packets); });
    }
  }
}

void report_growth(const Results& results) {
  if (!results.any_under("growth/")) return;
  fmt::print("\n{:28}{:>14}{:>16}{:>14}{:>16}\n", "Growth", "CPU seconds", "us a packet", "peak MB",
             "octets a packet");
  fmt::print("{0:28}{1:>7}{2:>7}{3:>8}{4:>8}{1:>7}{2:>7}{3:>8}{4:>8}\n", "", "100k", "1M",
             "to 100k", "to 1M");
  for (const Row& row : rows()) {
    fmt::print(
        "{:28}{}{}\n", row.name,
        columns(row, 1, 1, 1e-6, [&](const std::string& name) { return results.seconds(name); }),
        columns(row, 1e6, 0, 1,
                [&](const std::string& name) { return results.counter(name, "peak"); }));
  }
}

}  // namespace lowlink::bench
