#pragma once

#include "generator/cli/frame/command.h"

namespace lowlink::cli {

// The program, with all the commands below.
Command lowlink_command();

Command ports_command();

}  // namespace lowlink::cli
