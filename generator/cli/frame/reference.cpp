#include "generator/cli/frame/reference.h"

#include <fmt/core.h>

#include "core/base/version.h"
#include "generator/cli/frame/help.h"

namespace lowlink::cli {
namespace {

using Visitor = std::function<void(const Command& command, const std::string& path, size_t depth)>;

void visit(const Command& command, const std::string& path, size_t depth, const Visitor& visitor) {
  if (command.hidden) return;
  visitor(command, path, depth);
  for (const Command& inner : command.subcommands)
    visit(inner, path + ' ' + inner.name, depth + 1, visitor);
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return escaped;
}

std::string markdown(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("\\|<*").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string manual_body(const Command& command) {
  std::string text;
  for (const std::string& paragraph : paragraphs(command.description))
    text += fmt::format(".PP\n{}\n", roff(paragraph));
  for (const Option& option : command.options) {
    text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(heading(option)), roff(explanation(option)));
  }
  for (const Example& example : command.examples) {
    text += fmt::format(".PP\n{}:\n.IP\n{}\n", roff(example.purpose), roff(example.command_line));
  }
  return text;
}

}  // namespace

std::string manual_page(const Command& program) {
  std::string text = fmt::format(
      ".TH LOWLINK 1 \"\" \"{0} {1}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n{0} \\- {2}\n"
      ".SH SYNOPSIS\n{3}\n.SH DESCRIPTION\n{4}.SH COMMANDS\n",
      program.name, version(), program.summary, synopsis(program, program.name),
      manual_body(program));
  visit(program, program.name, 0,
        [&](const Command& command, const std::string& path, size_t depth) {
          if (depth == 0) return;
          text += fmt::format(".SS \"{}\"\n{}.\n{}", roff(synopsis(command, path)),
                              roff(command.summary), manual_body(command));
        });
  return text + ".SH SEE ALSO\n.BR lowlink\\-gui (1),\n.BR tshark (1),\n.BR wireshark (1)\n";
}

std::string markdown_reference(const Command& program) {
  std::string text =
      "# The command line\n\n<!-- Made by: lowlink describe markdown > docs/command-line.md -->\n";
  visit(
      program, program.name, 0, [&](const Command& command, const std::string& path, size_t depth) {
        if (depth > 0) text += fmt::format("\n{} {}\n", std::string(depth + 1, '#'), path);
        text += fmt::format("\n{}.\n", markdown(command.summary));
        if (depth < 2) text += fmt::format("\n    {}\n", synopsis(command, path));
        for (const std::string& paragraph : paragraphs(command.description))
          text += fmt::format("\n{}\n", markdown(paragraph));
        if (!command.options.empty()) text += "\n| option | meaning |\n|---|---|\n";
        for (const Option& option : command.options) {
          text += fmt::format("| `{}` | {} |\n", heading(option), markdown(explanation(option)));
        }
        for (const Example& example : command.examples) {
          text += fmt::format("\n{}:\n\n    {}\n", markdown(example.purpose), example.command_line);
        }
      });
  return text;
}

std::string public_names(const Command& program) {
  std::string text;
  visit(program, program.name, 0,
        [&](const Command& command, const std::string& path, size_t /*depth*/) {
          text += path + '\n';
          for (const Option& option : command.options) {
            if (!option.is_operand()) text += fmt::format("{} {}\n", path, option.name);
            if (option.letter != 0) text += fmt::format("{} -{}\n", path, option.letter);
            for (const std::string& choice : option.choices)
              text += fmt::format("{} {} {}\n", path, option.name, choice);
          }
        });
  return text;
}

}  // namespace lowlink::cli
