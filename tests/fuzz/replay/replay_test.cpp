// Runs the fuzz targets without a fuzzer: on their seeds, and on each input that once met a fault.

#include <gtest/gtest.h>

#include "tests/fuzz/samples/seeds.h"
#include "tests/fuzz/targets/targets.h"
#include "tests/support/paths.h"

namespace lowlink::fuzz {

TEST(FuzzTargets, KeepTheirPromisesOnTheSeeds) {
  const Seeds seeds = make_seeds(test::source_path(""));
  for (const Target& target : all_targets) {
    for (const Bytes& input : seeds.at(target.name))
      EXPECT_NO_THROW(target.run(input)) << target.name;
  }
}

TEST(FuzzTargets, KeepTheirPromisesOnTheKeptInputs) {
  for (const std::filesystem::path& file : files_under(test::source_path("tests/fuzz/inputs"))) {
    const auto* const target =
        std::find_if(all_targets.begin(), all_targets.end(),
                     [&](const Target& one) { return file.parent_path().filename() == one.name; });
    ASSERT_NE(target, all_targets.end()) << file;
    EXPECT_NO_THROW(target->run(octets_in(file))) << file;
  }
}

}  // namespace lowlink::fuzz
