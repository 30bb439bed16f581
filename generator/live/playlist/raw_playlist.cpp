// A file of raw line octets, cut where its frames end.

#include "core/analyzer/records.h"
#include "core/base/limits.h"
#include "generator/import/frame_ends.h"
#include "generator/live/playlist/playlist.h"

namespace lowlink::live {
namespace {

constexpr size_t raw_sample_size = 16384;
// The longest frame with an FCS-32, every octet escaped, and its flags. Octets that no delimiter
// ends are cut at this length.
constexpr size_t longest_raw_frame = 2 * (max_frame + 4) + 2;

struct Reading {
  size_t sure_frames = 0;
  Framing framing = Framing::hdlc;
};

// Named hdlc, the analyzer also finds PPP/COBS, and COBS around a payload that it knows.
Reading reading_of(ByteView sample, Framing named) {
  Analyzer analyzer;
  const Analyses analyses = analyze_record(analyzer, {}, named, sample, {1, 0, Direction::sent});
  Reading reading;
  for (const LineFrame& frame : std::get<LineRecord>(analyses.at(0).result).frames) {
    // A bare frame has no FCS, and is taken for one only on other evidence.
    const bool is_sure = info_of(frame.framing).is_bare() || (frame.check && frame.check->good());
    if (is_sure) reading = {reading.sure_frames + 1, frame.framing};
  }
  return reading;
}

Framing framing_of_sample(ByteView sample) {
  const Reading octets = reading_of(sample, Framing::hdlc);
  const Reading bits = reading_of(sample, Framing::hdlc_bits);
  if (bits.sure_frames > octets.sure_frames) return Framing::hdlc_bits;
  if (octets.sure_frames > 0) return octets.framing;
  // Any other COBS has no check to go by, but its frames start with a code and end at a zero.
  const bool is_whole = sample.size() < raw_sample_size;
  const bool may_be_cobs = !sample.empty() && sample.front() != hdlc::flag &&
                           (is_whole ? sample.back() == 0 : std::ranges::count(sample, 0) > 0);
  return may_be_cobs ? Framing::cobs : Framing::hdlc;
}

std::vector<std::string> play_raw(InputFile input, Framing framing, const FrameHandler& handle) {
  import::FrameEnds ends(info_of(framing));
  Bytes octets;
  // A frame that has ended is held back, since flags after the last one are no frame of their own.
  size_t ended = 0;
  uint64_t number = 0;
  const auto give = [&](size_t length) {
    if (length == 0) return true;
    const bool goes_on = handle({++number, {}, Direction::sent, ByteView(octets).first(length)});
    octets.erase(octets.begin(), octets.begin() + static_cast<ptrdiff_t>(length));
    return goes_on;
  };
  for (ByteView chunk; !(chunk = input.read_some()).empty();) {
    for (const uint8_t octet : chunk) {
      octets.push_back(octet);
      if (!ends.take(octet) && octets.size() - ended < longest_raw_frame) continue;
      if (!give(ended)) return {};
      ended = octets.size();
    }
  }
  if (ends.in_frame() && !give(ended)) return {};
  give(octets.size());
  return damage_warnings(input);
}

}  // namespace

Playlist raw_playlist(const Opener& open) {
  InputFile input = open();
  const Framing framing = framing_of_sample(input.peek(raw_sample_size));
  return {.name = input.name(),
          .play = [=](const FrameHandler& handle) { return play_raw(open(), framing, handle); }};
}

}  // namespace lowlink::live
