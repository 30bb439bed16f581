// One program runs every target, as LOWLINK_FUZZ_TARGET says: a link under the sanitizers is slow.

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "tests/fuzz/targets/targets.h"

namespace {

const lowlink::fuzz::Target& chosen_target() {
  const char* const name = std::getenv("LOWLINK_FUZZ_TARGET");
  for (const lowlink::fuzz::Target& target : lowlink::fuzz::all_targets) {
    if (name != nullptr && std::string_view(name) == target.name) return target;
  }
  std::fputs("Set LOWLINK_FUZZ_TARGET to one of:", stderr);
  for (const auto& target : lowlink::fuzz::all_targets) std::fprintf(stderr, " %s", target.name);
  std::fputs("\n", stderr);
  std::_Exit(2);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const lowlink::fuzz::Target& target = chosen_target();
  target.run({data, size});
  return 0;
}
