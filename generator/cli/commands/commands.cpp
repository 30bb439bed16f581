#include "generator/cli/commands/commands.h"

namespace lowlink::cli {

Command lowlink_command() {
  return {
      .name = "lowlink",
      .summary = "Generate, import, capture and replay the traffic of slow serial links",
      .description =
          "Data goes to standard output; progress and errors go to standard error. The exit status "
          "is 0 for success, 1 for a failed job or check, and 2 for wrong usage.",
      .options = {{.name = "--help", .letter = 'h', .help = "Show the help of any command"},
                  {.name = "--version", .help = "Show the version"}},
      .subcommand_noun = "COMMAND",
      .subcommands =
          {
              generate_command(),
              faults_command(),
              verify_command(),
              schema_command(),
              import_command(),
              replay_command(),
              capture_command(),
              ports_command(),
              encode_command(),
              decode_command(),
              doctor_command(),
              extcap_command(),
              describe_command(),
          },
      .is_program = true,
  };
}

}  // namespace lowlink::cli
