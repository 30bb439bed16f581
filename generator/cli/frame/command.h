#pragma once

// A command describes itself once. Parsing, help, the manual and shell completion all follow.

#include <functional>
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
  std::string value;  // what the value is called; empty for a switch or an operand
  std::string help;
  std::vector<std::string> choices;
  std::string fallback;  // the value when the option is absent
  bool required = false;
  bool repeatable = false;

  bool is_operand() const { return !name.starts_with('-'); }
  bool is_switch() const { return !is_operand() && value.empty(); }
};

inline Option choice_option(const char* name, const char* value, const char* help,
                            std::vector<std::string> choices, const char* fallback = "") {
  return {.name = name,
          .value = value,
          .help = help,
          .choices = std::move(choices),
          .fallback = fallback};
}

inline std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> options;
  for (const std::vector<Option>& group : groups)
    options.insert(options.end(), group.begin(), group.end());
  return options;
}

struct Example {
  std::string purpose;
  std::string command_line;
};

// Returns the exit code. An Error gives exit_failure, and a UsageError exit_usage.
using Action = std::function<int(const Arguments&)>;

struct Command {
  std::string name;
  std::string summary;      // one line, with no full stop
  std::string description;  // paragraphs, parted by "\n"
  std::vector<Option> options;
  std::vector<Example> examples;
  Action run;

  // A command has either `run` or subcommands, such as the codecs of `encode`.
  std::string subcommand_noun;
  std::vector<Command> subcommands;
  bool is_program = false;
  bool hidden = false;  // for programs, not people: in no help, manual or completion

  // A subcommand with the options that it inherits. The program's own are not among them.
  Command descend(Command inner) const {
    if (!is_program) inner.options = joined({inner.options, options});
    return inner;
  }
};

}  // namespace lowlink::cli
