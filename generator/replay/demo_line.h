#pragma once

#include "generator/replay/playlist.h"

namespace lowlink::replay {

// A session through every layer, for a look at live capture without hardware.
Playlist demo_line();

}  // namespace lowlink::replay
