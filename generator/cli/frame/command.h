#pragma once

// A command describes itself once. Parsing, help, the manual and shell completion all follow.

#include <string>
#include <vector>

#include "generator/cli/frame/arguments.h"

namespace lowlink::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_failure = 1;
inline constexpr int exit_usage = 2;

struct Option {
  std::string name;  // "--output", or "SCENARIO" for an operand
  char letter = 0;
  // What the value is called; empty for a switch or an operand. An operand and the values FILE, DIR
  // and PORT complete as paths.
  std::string value;
  std::string help;
  std::vector<std::string> choices;
  std::string fallback;  // the value when the option is absent
  bool required = false;
  bool repeatable = false;

  bool is_operand() const { return !name.starts_with('-'); }
  bool is_switch() const { return !is_operand() && value.empty(); }
};

struct Example {
  std::string purpose;
  std::string command_line;
};

struct Command {
  std::string name;
  std::string summary;      // one line, with no full stop
  std::string description;  // paragraphs, parted by "\n"
  std::vector<Option> options;
  std::vector<Example> examples;
  // Returns the exit code. An Error gives exit_failure, and a UsageError exit_usage.
  int (*run)(const Arguments&) = nullptr;

  // A command has either `run` or subcommands, such as the codecs of `encode`.
  std::string subcommand_noun;
  std::vector<Command> subcommands;
  bool hidden = false;  // for programs, not people: in no help, manual or completion
};

}  // namespace lowlink::cli
