#pragma once

// Documents that describe a whole program.

#include "generator/cli/frame/command.h"

namespace lowlink::cli {

std::string manual_page(const Command& program);
std::string markdown_reference(const Command& program);
// A line for each command, option and choice, as it is typed: "lowlink import --from xxd".
std::string public_names(const Command& program);

}  // namespace lowlink::cli
