#pragma once

// Each section registers its benchmarks before the run, and prints its tables after it.

#include "tests/bench/results.h"

namespace lowlink::bench {

void register_codecs();
void report_codecs(const Results& results);

void register_worst_cases();
void report_worst_cases(const Results& results);

void register_programs();
void report_programs(const Results& results);

// Takes several minutes.
void register_growth();
void report_growth(const Results& results);

}  // namespace lowlink::bench
