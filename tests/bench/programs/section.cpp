#include <fmt/core.h>

#include "tests/bench/programs/shapes.h"
#include "tests/bench/programs/traffic.h"
#include "tests/bench/sections.h"
#include "tests/bench/workload.h"

namespace lowlink::bench {
namespace {

constexpr uint64_t packet_count = 100000;
constexpr int program_repetitions = 5;

// The payloads that make IP packets of the two sizes.
constexpr size_t ip_and_udp_headers = 28;

Traffic traffic_of(Traffic::Stack stack, size_t packet_size) {
  return {stack, packet_count, packet_size - ip_and_udp_headers};
}

std::string case_name(const std::string& row, const char* side) {
  return fmt::format("program/{}/{}", row, side);
}

std::string stack_row(size_t size) {
  return fmt::format("full stack, {} octets", size);
}

// A record may hold several packets, so most of them is proof enough.
Workload reading(Plugin plugin, const std::string& capture, const char* proof) {
  return {tshark(plugin, capture), proof, packet_count * 3 / 4};
}

void print_tshark_row(const Results& results, const std::string& row, double target) {
  const std::optional<double> ours = results.seconds(case_name(row, "plugin"));
  const std::optional<double> stock = results.seconds(case_name(row, "stock"));
  if (!ours || !stock) return;
  fmt::print("{:36}{:9.3f}{:9.3f}{:9.2f}{:9.2f}  {}\n", row, *stock, *ours, *ours / *stock, target,
             verdict(*ours / *stock <= target));
}

void print_generate_row(const Results& results, size_t size) {
  constexpr double least_speed = 30;
  constexpr double most_memory = 100;
  const std::string name = case_name(stack_row(size), "generate");
  const double payload = traffic_of(Traffic::Stack::full, size).payload_octets() / 1e6;
  const std::optional<double> speed = ratio(payload, results.seconds(name));
  const std::optional<double> peak = ratio(results.counter(name, "peak"), 1e6);
  if (!speed || !peak) return;
  const std::string goal = fmt::format("{:9.0f}  {}", least_speed, verdict(*speed >= least_speed));
  fmt::print("{:36}{:9.1f}{:18}{:9.1f}{:9.0f}  {}\n", stack_row(size), *speed,
             size == packet_sizes[0] ? goal : "", *peak, most_memory, verdict(*peak < most_memory));
}

}  // namespace

void register_programs() {
  for (const size_t size : packet_sizes) {
    const Traffic full = traffic_of(Traffic::Stack::full, size);
    const Traffic plain = traffic_of(Traffic::Stack::plain_ppp, size);
    register_program(case_name(stack_row(size), "plugin"), program_repetitions,
                     [=] { return reading(Plugin::with, full.capture(), "UDP"); });
    register_program(case_name(stack_row(size), "stock"), program_repetitions,
                     [=] { return reading(Plugin::without, plain.capture(), "UDP"); });
    register_program(case_name(stack_row(size), "generate"), program_repetitions, [=] {
      return Workload{full.generate_command(scratch_path("generated.pcap"))};
    });
  }
  for (const Shape& shape : foreign_shapes()) {
    for (const Plugin plugin : {Plugin::with, Plugin::without}) {
      register_program(case_name(shape.name, plugin == Plugin::with ? "plugin" : "stock"),
                       program_repetitions,
                       [=] { return reading(plugin, shape.capture(packet_count), shape.proof); });
    }
  }
}

void report_programs(const Results& results) {
  if (!results.any_under("program/")) return;
  fmt::print("\n{:36}{:>9}{:>9}{:>9}{:>9}\n",
             fmt::format("tshark, {} packets, CPU seconds", packet_count), "stock", "plugin",
             "ratio", "target");
  for (const size_t size : packet_sizes) print_tshark_row(results, stack_row(size), 1.5);
  for (const Shape& shape : foreign_shapes()) print_tshark_row(results, shape.name, 1.03);

  fmt::print("\n{:36}{:>9}{:>9}{:9}{:>9}{:>9}\n", "lowlink generate", "MB/s", "target", "",
             "peak MB", "target");
  for (const size_t size : packet_sizes) print_generate_row(results, size);
}

}  // namespace lowlink::bench
