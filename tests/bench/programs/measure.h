#pragma once

// Runs whole programs as benchmarks. The time is their CPU time, user and system, start-up
// included; the counter "peak" is their peak resident memory in octets.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace lowlink::bench {

using Command = std::vector<std::string>;

struct Workload {
  Command command;
  // So many lines of the output must hold `proof`, which shows that the work was done.
  std::string proof;
  uint64_t proofs = 0;
};

// `prepare` is not timed. The run throws if the program fails or the proof is lacking.
void register_program(const std::string& name, int repetitions,
                      const std::function<Workload()>& prepare);

enum class Plugin : uint8_t { without, with };

// Prints each packet's summary line, with none of the user's preferences.
Command tshark(Plugin plugin, const std::string& capture);
Command lowlink_program(const Command& arguments);

// A path in a folder that is removed at exit.
std::string scratch_path(const std::string& name);

}  // namespace lowlink::bench
