#include "generator/cli/commands/commands.h"
#include "generator/cli/frame/dispatch.h"

int main(int argc, char** argv) {
  return lowlink::cli::dispatch(lowlink::cli::lowlink_command(), {argv + 1, argv + argc});
}
