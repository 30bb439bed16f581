#pragma once

#include <string>
#include <vector>

namespace lowlink::test {

using Arguments = std::vector<std::string>;

struct Outcome {
  int status = 0;  // the exit code, or 128 plus the signal
  std::string out;
  std::string err;
};

// Runs a program, found on PATH and without a shell, to its end.
Outcome run(const Arguments& command, const std::string& input = {});

// Runs tshark with the plugin of this build and none of the user's preferences.
Outcome run_tshark(const Arguments& arguments);

// Every occurrence of a field in a capture, in order. Throws if tshark fails.
std::vector<std::string> field_values(const std::string& capture, const std::string& field,
                                      const Arguments& more = {});

}  // namespace lowlink::test
