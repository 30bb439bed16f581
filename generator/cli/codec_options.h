#pragma once

// What `encode` and `decode` share of each codec.

#include "core/dcp/dcp_format.h"
#include "core/stac/stac_format.h"
#include "generator/cli/frame/command.h"

namespace lowlink::cli {

// The subcommand for the codec of that name.
Command codec_command(const std::string& name, const std::vector<Option>& options, Action run);

std::vector<Option> dcp_options();
dcp::Format dcp_format(const Arguments& arguments);

std::vector<Option> stac_options();
stac::Format stac_format(const Arguments& arguments);

}  // namespace lowlink::cli
