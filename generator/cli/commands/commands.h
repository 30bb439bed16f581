#pragma once

#include "generator/cli/usage/command.h"

namespace lowlink::cli {

void add_capture(CLI::App& program);
void add_connect(CLI::App& program);
void add_decode(CLI::App& program);
void add_describe(CLI::App& program);
void add_doctor(CLI::App& program);
void add_encode(CLI::App& program);
void add_explain(CLI::App& program);
void add_extcap(CLI::App& program);
void add_extract(CLI::App& program);
void add_faults(CLI::App& program);
void add_generate(CLI::App& program);
void add_import(CLI::App& program);
void add_ports(CLI::App& program);
void add_replay(CLI::App& program);
void add_schema(CLI::App& program);
void add_verify(CLI::App& program);

// Wireshark runs the program with its options and no command. Other words come back as they are.
std::vector<std::string> with_extcap_command(std::vector<std::string> words);

}  // namespace lowlink::cli
