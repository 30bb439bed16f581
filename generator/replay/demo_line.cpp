#include "generator/replay/demo_line.h"

#include "generator/scenario/reader.h"

namespace lowlink::replay {

Playlist demo_line() {
  constexpr const char* name = "the demo line";
  constexpr std::string_view text = R"({
    "version": 1,
    "link": {"rate": 28800, "terminate": true},
    "stack": {
      "framing": {"type": "ppp-cobs", "zxe": true},
      "fragments": {"type": "compact"},
      "compression": {"type": "lzs-dcp"}
    },
    "flows": [
      {"type": "http", "count": 20},
      {"type": "voice", "class": 1, "interval_ms": 60, "count": 120, "compress": false}
    ]
  })";
  return playlist_of(scenario::parse(text, name), name);
}

}  // namespace lowlink::replay
