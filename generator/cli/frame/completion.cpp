#include "generator/cli/frame/completion.h"

#include <algorithm>

namespace lowlink::cli {
namespace {

std::vector<std::string> candidates(Command command, const std::vector<std::string>& words) {
  for (size_t i = 0; i + 1 < words.size() && !command.subcommands.empty(); ++i) {
    const auto inner = std::ranges::find(command.subcommands, words[i], &Command::name);
    if (inner == command.subcommands.end()) return {};
    command = command.descend(*inner);
  }
  const std::string previous = words.size() > 1 ? words[words.size() - 2] : "";
  std::vector<std::string> names;
  for (const Option& option : command.options) {
    const bool is_previous = previous == option.name || previous == std::string{'-', option.letter};
    if (is_previous && !option.is_switch()) return option.choices;
    if (!option.is_operand()) names.push_back(option.name);
  }
  if (words.back().starts_with('-')) {
    if (std::ranges::count(names, "--help") == 0) names.emplace_back("--help");
    return names;
  }
  names.clear();
  for (const Command& inner : command.subcommands) {
    if (!inner.hidden) names.push_back(inner.name);
  }
  return names;
}

}  // namespace

std::vector<std::string> completions(const Command& program,
                                     const std::vector<std::string>& words) {
  if (words.empty()) return {};
  std::vector<std::string> found = candidates(program, words);
  std::erase_if(found, [&](const std::string& word) { return !word.starts_with(words.back()); });
  return found;
}

}  // namespace lowlink::cli
