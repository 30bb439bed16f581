#include "generator/cli/commands/commands.h"
#include "generator/cli/frame/completion.h"
#include "generator/cli/frame/reference.h"
#include "generator/cli/frame/terminal.h"

namespace lowlink::cli {
namespace {

Command document(const char* name, const char* summary, std::string (*write)(const Command&)) {
  return {.name = name, .summary = summary, .run = [write](const Arguments& /*arguments*/) {
            print(write(lowlink_command()));
            return exit_success;
          }};
}

int complete(const Arguments& arguments) {
  std::vector<std::string> words = arguments.all("WORD");
  // The shells put a character before each word, so that none is empty or taken for an option.
  for (std::string& word : words) word.erase(0, 1);
  for (const std::string& word : completions(lowlink_command(), words)) print(word + '\n');
  return exit_success;
}

}  // namespace

Command describe_command() {
  return {
      .name = "describe",
      .summary = "Describe this program, for its build and for shells",
      .subcommand_noun = "FORM",
      .subcommands = {document("man", "The manual page", manual_page),
                      document("markdown", "The manual's page on the command line",
                               markdown_reference),
                      document("names", "Every command, option and choice", public_names),
                      {.name = "completions",
                       .summary = "What may replace the last word",
                       .options = {{.name = "WORD",
                                    .help = "A word of the command line, after a colon",
                                    .repeatable = true}},
                       .run = complete}},
      .hidden = true,
  };
}

}  // namespace lowlink::cli
