#pragma once

#include "generator/cli/frame/command.h"

namespace lowlink::cli {

// Reads the words that follow a command's name. Throws UsageError.
Arguments parse_arguments(const std::vector<Option>& options, std::vector<std::string> words);

}  // namespace lowlink::cli
