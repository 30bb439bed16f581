// Runs the benchmarks, and prints each ratio beside its target. A missed target is no failure.

#include <fmt/core.h>
#include <hwy/targets.h>

#include "tests/bench/sections.h"

namespace {

void print_help() {
  fmt::print(
      "usage: lowlink_bench [--growth] [--isa=NAME] [Google Benchmark's options]\n"
      "  --growth    measure how time and memory grow up to a million packets, and nothing else\n"
      "  --isa=NAME  run the codecs on this instruction set: AVX3, AVX2, SSE4 or SCALAR\n\n");
  benchmark::PrintDefaultHelp();
}

bool use_instruction_set(std::string_view name) {
  std::vector<int64_t> sets = hwy::SupportedAndGeneratedTargets();
  sets.push_back(HWY_STATIC_TARGET);
  for (const int64_t set : sets) {
    if (hwy::TargetName(set) != name) continue;
    hwy::SetSupportedTargetsForTest(set);
    return true;
  }
  return false;
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace lowlink::bench;

  // Spreading the repetitions over the run gives each benchmark a chance of a quiet moment.
  std::string interleave = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments(argv, argv + argc);
  arguments.insert(arguments.begin() + 1, interleave.data());
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data(), print_help);
  bool growth = false;
  for (int i = 1; i < count; ++i) {
    const std::string_view option = arguments[i];
    if (option == "--growth") {
      growth = true;
    } else if (!option.starts_with("--isa=") || !use_instruction_set(option.substr(6))) {
      fmt::print(stderr, "lowlink_bench: cannot use {}; see --help\n", option);
      return 2;
    }
  }

  if (growth) {
    register_growth();
  } else {
    register_codecs();
    register_worst_cases();
    register_programs();
  }
  Results results;
  benchmark::RunSpecifiedBenchmarks(&results);
  report_codecs(results);
  report_worst_cases(results);
  report_programs(results);
  report_growth(results);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "lowlink_bench: %s\n", error.what());
  return 1;
}
