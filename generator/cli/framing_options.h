#pragma once

// The options of every command that frames packets, or takes frames apart.

#include "generator/cli/frame/command.h"
#include "generator/codecs/framer.h"

namespace lowlink::cli {

enum class Side : uint8_t { sender, receiver };

// Those that one type of framing heeds.
std::vector<Option> framing_options(codecs::Framing::Type type, Side side);
// Those of all types, for a sender.
std::vector<Option> all_framing_options();

codecs::Framing framing_of(codecs::Framing::Type type, Side side, const Arguments& arguments);

}  // namespace lowlink::cli
