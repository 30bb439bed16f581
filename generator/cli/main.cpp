#include "generator/cli/commands/commands.h"
#include "generator/cli/frame/dispatch.h"

int main(int argc, char** argv) {
  using namespace lowlink::cli;
  return dispatch(lowlink_command(), with_extcap_command({argv + 1, argv + argc}));
}
