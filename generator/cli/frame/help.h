#pragma once

// A command's description in words. `path` is how the command is called: "lowlink encode lzs".

#include "generator/cli/frame/command.h"

namespace lowlink::cli {

// "lowlink import LOG... --output FILE [options]"
std::string synopsis(const Command& command, const std::string& path);
// "-o, --output FILE"
std::string heading(const Option& option);
// The option's help, with its choices and its default.
std::string explanation(const Option& option);
std::vector<std::string> paragraphs(const std::string& description);

// What --help prints.
std::string help_text(const Command& command, const std::string& path);

}  // namespace lowlink::cli
