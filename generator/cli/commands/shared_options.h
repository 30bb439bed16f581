#pragma once

// The options that several commands have.

#include "core/framing/framing.h"
#include "generator/cli/usage/options.h"
#include "generator/import/reading/options.h"
#include "generator/io/capture/writer.h"
#include "generator/live/live_capture.h"

namespace lowlink::examine {
class Source;
}  // namespace lowlink::examine

namespace lowlink::cli {

// Of every command that writes a capture.
struct OutputOptions {
  std::string path;
  std::optional<capture::Format> chosen_format;

  // The chosen one, or else that of the extension, or else pcapng. Refuses to write a capture to a
  // terminal.
  capture::Format format() const;
};

void add_output_options(CLI::App& command, OutputOptions& output);

// Of every command that reads logs: --from, --framing, --sent and the like.
void add_log_options(CLI::App& command, import::Options& options);

// Of the commands that analyze captures and logs.
struct SourceOptions {
  std::vector<std::string> files;
  import::Options reading;
  std::vector<std::string> preferences;

  examine::Source open() const;
};

// FILE..., the options of logs, and --preference.
void add_source_options(CLI::App& command, SourceOptions& source);

enum class Operation : uint8_t { encode, decode };

std::vector<std::string> framing_aliases();

// --framing
void add_framing_choice(CLI::App& command, const Target<Framing>& target, const char* help);

struct FramingOption {
  CLI::Option* option;
  bool (*applies_to)(const FramingInfo& framing);
};

// Adds the parameters of all framings. A framing with parameters of its own gets its flags here;
// everything else follows from core's table.
std::vector<FramingOption> add_framing_options(CLI::App& command, FramingFormat& format,
                                               Operation operation);

// Of every command that sends on a port.
void add_line_options(CLI::App& command, serial::LineSettings& settings);

// Those but --boot-wait, with --framing and --direction.
void add_capture_options(CLI::App& command, live::CaptureJob& job);

}  // namespace lowlink::cli
