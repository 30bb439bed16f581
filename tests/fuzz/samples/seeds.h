#pragma once

#include <map>

#include "tests/fuzz/samples/samples.h"

namespace lowlink::fuzz {

// Starting inputs for each target, by its name, made from the corpus and the sample logs of a
// source tree.
using Seeds = std::map<std::string, std::vector<Bytes>>;
Seeds make_seeds(const std::filesystem::path& source);

}  // namespace lowlink::fuzz
