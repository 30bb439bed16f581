#pragma once

// Each section registers its benchmarks before the run, and prints its tables after it.

#include "tests/bench/results.h"

namespace lowlink::bench {

void register_codecs();
void report_codecs(const Results& results);

}  // namespace lowlink::bench
