#include <cstdio>
#include <fstream>

#include "tests/fuzz/samples/seeds.h"

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::fputs("usage: write_fuzz_seeds SOURCE_DIR OUT\nWrites OUT/TARGET/seed-N.\n", stderr);
    return 2;
  }
  for (const auto& [target, inputs] : lowlink::fuzz::make_seeds(argv[1])) {
    const std::filesystem::path folder = std::filesystem::path(argv[2]) / target;
    std::filesystem::create_directories(folder);
    for (size_t i = 0; i < inputs.size(); ++i) {
      std::ofstream file(folder / ("seed-" + std::to_string(i)), std::ios::binary);
      file.exceptions(std::ios::failbit | std::ios::badbit);
      file.write(reinterpret_cast<const char*>(inputs[i].data()), inputs[i].size());
      file.close();
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "write_fuzz_seeds: %s\n", error.what());
  return 1;
}
