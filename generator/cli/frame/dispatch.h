#pragma once

#include "generator/cli/frame/command.h"

namespace lowlink::cli {

// Runs the command that `words`, the arguments of the program, name. Reports any error, and returns
// the exit code.
int dispatch(const Command& program, std::vector<std::string> words);

}  // namespace lowlink::cli
