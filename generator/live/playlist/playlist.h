#pragma once

#include <functional>

#include "core/framing/framer.h"
#include "generator/io/capture/record.h"
#include "generator/io/files/input_file.h"

namespace lowlink::live {

// Octets as they go onto a line.
struct Frame {
  uint64_t number = 0;  // as in Wireshark
  capture::Time time{};
  Direction direction = Direction::sent;
  ByteView octets;
};

// Returns whether to go on.
using FrameHandler = std::function<bool(const Frame&)>;

// What is to be replayed. It can be played any number of times, in constant memory.
struct Playlist {
  std::string name;
  std::string dissector_name = info_of(Framing::hdlc).dissector;  // for a recording of it
  // Returns warnings, the same each time. Throws Error.
  std::function<std::vector<std::string>(const FrameHandler&)> play;
};

struct CaptureOptions {
  // For a PPP or Frame Relay capture. Absent means RFC 1662's defaults.
  std::optional<FramingFormat> framing;
  std::optional<uint32_t> interface;  // of pcapng; absent means the first that can be sent
};

// Gives a file's content from its start, each time it is called.
using Opener = std::function<InputFile()>;

Playlist capture_playlist(const Opener& open, const CaptureOptions& options);
// The framing, which says where frames end, is detected.
Playlist raw_playlist(const Opener& open);

// What was wrong with a packed file that has been read to its end.
std::vector<std::string> damage_warnings(const InputFile& input);

}  // namespace lowlink::live
