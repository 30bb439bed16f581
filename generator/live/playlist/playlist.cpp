#include "generator/live/playlist/playlist.h"

namespace lowlink::live {

std::vector<std::string> damage_warnings(const InputFile& input) {
  const std::optional<std::string> damage = input.damage();
  if (!damage) return {};
  return {input.name() + ": " + *damage};
}

}  // namespace lowlink::live
