#include "generator/simulate/playlist.h"

#include "generator/faults/keys.h"
#include "generator/io/capture/reader.h"
#include "generator/io/error.h"
#include "generator/io/files/gzip.h"
#include "generator/io/files/line_reader.h"
#include "generator/io/text/scanner.h"
#include "generator/scenario/reader.h"
#include "generator/simulate/export.h"
#include "generator/simulate/sweep.h"

namespace lowlink::simulate {
namespace {

bool starts_as_scenario(InputFile& input, std::string_view path) {
  const ByteView start = input.peek(TextDecoder::octets_to_detect);
  std::string text;
  TextDecoder(start).decode(start, text);
  const size_t first = text.find_first_not_of(" \t\r\n");
  return path.ends_with(".json") ||
         (first != std::string::npos && (text[first] == '{' || text[first] == '/'));
}

}  // namespace

live::Playlist playlist_of(const scenario::Scenario& scenario, std::string name) {
  const scenario::Scenario line = for_line(scenario);
  const auto play = [line](const live::FrameHandler& handle) {
    uint64_t number = 0;
    bool going = true;
    const auto take = [&](const capture::Record& record) {
      going = going && handle({++number, record.time, record.direction.value_or(Direction::sent),
                               record.octets});
    };
    const Report report = run(line, {.record = take, .progress = [&](auto...) { return going; }});
    return going ? warnings_of(report, line) : std::vector<std::string>();
  };
  return {std::move(name), layout_of(line, capture::Format::pcapng).dissector_name, play};
}

live::Playlist open_playlist(const std::string& path, const live::CaptureOptions& options,
                             const std::optional<std::string>& fault_case) {
  const auto file = std::make_shared<RereadableFile>(path);
  const bool is_named_gzip = lower_case(path).ends_with(".gz");
  const std::string inner_path = path.substr(0, path.size() - (is_named_gzip ? 3 : 0));
  const bool is_named_raw = capture::format_of_path(inner_path) == capture::Format::raw;
  // Raw octets may start as gzip does, so there only the name tells.
  const live::Opener open = [file, may_be_packed = is_named_gzip || !is_named_raw] {
    return may_be_packed ? unpacked(file->open()) : file->open();
  };
  InputFile input = open();
  const std::string name = input.name();
  const bool is_capture = capture::is_capture(input);
  const bool is_raw = !is_capture && is_named_raw;
  if ((is_capture || is_raw) && fault_case) {
    fail<UsageError>("only a scenario has cases; choose a capture's frames with --frames");
  }
  if (is_capture) return live::capture_playlist(open, options);
  if (options.framing) {
    fail<UsageError>("--framing needs a PPP or Frame Relay capture, and {} is not one", name);
  }
  if (is_raw) return live::raw_playlist(open);
  if (!starts_as_scenario(input, inner_path)) {
    fail(
        "{} is not a pcap or pcapng file, a scenario, or a file named .raw or .bin; "
        "'lowlink import' makes a capture of a log",
        name);
  }
  const std::string text = read_text(input, scenario::max_file_size);
  if (const std::optional<std::string> damage = input.damage()) fail("{}: {}", name, *damage);
  const scenario::Scenario scenario = scenario::parse(text, name, faults::keys);
  return playlist_of(fault_case ? with_case(scenario, *fault_case) : scenario, name);
}

live::Playlist demo_line() {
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
  return playlist_of(scenario::parse(text, name, faults::keys), name);
}

}  // namespace lowlink::simulate
