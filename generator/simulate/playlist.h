#pragma once

// What to replay, where it may be a scenario that the simulator must play first.

#include "generator/live/playlist/playlist.h"

namespace lowlink::scenario {
struct Scenario;
}

namespace lowlink::simulate {

live::Playlist playlist_of(const scenario::Scenario& scenario, std::string name);

// A capture, a scenario, or raw octets in a file named .raw or .bin, each perhaps in gzip.
// `fault_case` chooses a case of a scenario's sweep, by number or fault id.
live::Playlist open_playlist(const std::string& path, const live::CaptureOptions& options = {},
                             const std::optional<std::string>& fault_case = {});

// A session through every layer, for a look at live capture without hardware.
live::Playlist demo_line();

}  // namespace lowlink::simulate
