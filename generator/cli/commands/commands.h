#pragma once

#include "generator/cli/frame/command.h"

namespace lowlink::cli {

// The program, with all the commands below.
Command lowlink_command();

Command capture_command();
Command decode_command();
Command describe_command();
Command doctor_command();
Command encode_command();
Command extcap_command();
Command faults_command();
Command generate_command();
Command import_command();
Command ports_command();
Command replay_command();
Command schema_command();
Command verify_command();

// Wireshark runs the program with its options and no command. Other words come back as they are.
std::vector<std::string> with_extcap_command(std::vector<std::string> words);

}  // namespace lowlink::cli
