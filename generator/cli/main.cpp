#include "generator/cli/commands/commands.h"

int main(int argc, char** argv) {
  using namespace lowlink::cli;
  return dispatch(
      "Generate, import, explain, capture and replay the traffic of slow serial links, or be "
      "one end of such a link.\n"
      "Data goes to standard output; progress and errors go to standard error. The exit status is "
      "0 for success, 1 for a failed job or check, and 2 for wrong usage.",
      {add_generate, add_faults, add_verify, add_schema, add_import, add_explain, add_extract,
       add_connect, add_replay, add_capture, add_ports, add_encode, add_decode, add_doctor,
       add_extcap, add_describe},
      with_extcap_command({argv + 1, argv + argc}));
}
