#include "generator/cli/commands/shared_options.h"

#include <unistd.h>

#include <CLI/App.hpp>

#include "generator/cli/terminal/terminal.h"
#include "generator/examine/preferences.h"
#include "generator/examine/source.h"
#include "generator/io/error.h"
#include "generator/io/text/scanner.h"

namespace lowlink::cli {
namespace {

constexpr auto data_bit_counts =
    std::to_array<Named<int>>({{"5", 5}, {"6", 6}, {"7", 7}, {"8", 8}});
constexpr auto stop_bit_counts = std::to_array<Named<int>>({{"1", 1}, {"2", 2}});
constexpr auto line_states = std::to_array<Named<std::optional<bool>>>({
    {"auto", std::nullopt},
    {"on", true},
    {"off", false},
});

constexpr auto fcs_names = std::to_array<Named<FcsWidth>>({
    {"16", FcsWidth::fcs16},
    {"32", FcsWidth::fcs32},
    {"none", FcsWidth::none},
});

CLI::Option* add_accm(CLI::App& command, hdlc::SendingAccm& accm, Operation operation) {
  const bool encodes = operation == Operation::encode;
  if (!encodes) accm = 0;
  const char* help =
      encodes ? "The control characters to escape, as a map in hex"
              : "The control characters to drop where they are not escaped, as a map in hex";
  const auto store = [&accm](const std::string& text) {
    const std::optional<uint64_t> map = to_number(text.substr(text.starts_with("0x") ? 2 : 0), 16);
    if (!map || *map > UINT32_MAX) {
      fail<UsageError>("--accm takes up to 8 hex digits, not '{}'", text);
    }
    accm = *map;
  };
  return add_text(command, "--accm MAP", {fmt::format("{:x}", accm.to_ulong()), store}, help);
}

void add_port_settings(CLI::App& command, serial::LineSettings& settings) {
  add_integer(command, "-b,--baud N", settings.baud, 1, INT32_MAX, "Baud rate");
  add_choice(command, "--data-bits N", settings.data_bits, data_bit_counts, "Data bits");
  add_choice(command, "--parity PARITY", settings.parity, serial::parity_names, "Parity");
  add_choice(command, "--stop-bits N", settings.stop_bits, stop_bit_counts, "Stop bits");
  add_choice(command, "--flow KIND", settings.flow_control, serial::flow_control_names,
             "Flow control");
  add_choice(command, "--dtr LEVEL", settings.dtr, line_states, "DTR");
  add_choice(command, "--rts LEVEL", settings.rts, line_states, "RTS");
}

}  // namespace

capture::Format OutputOptions::format() const {
  if (path == "-" && isatty(STDOUT_FILENO) != 0) {
    fail<UsageError>(
        "standard output is a terminal: name a file, or pipe into 'wireshark -k -i -'");
  }
  return chosen_format.value_or(capture::format_of_path(path).value_or(capture::Format::pcapng));
}

void add_output_options(CLI::App& command, OutputOptions& output) {
  add_text(command, "-o,--output FILE", output.path, "The file to write, or - for standard output")
      ->required();
  add_choice(command, "--format FORMAT", output.chosen_format, capture::format_names,
             "What to write, if not what the extension says (without one, pcapng)");
}

void add_log_options(CLI::App& command, import::Options& options) {
  add_choice(command, "--from FORMAT", options.format, import::format_names,
             "The format of the logs");
  const auto content = [&options](const std::string& name) {
    options.content = import::find_content(name);
  };
  add_choice(command, "--framing FRAMING", {"", content}, import::content_names(),
             "What the octets are; with the last four, the log shows frames and not the line",
             framing_aliases());
  add_choice(command, "--radix RADIX", options.radix, import::radix_names,
             "How values without a prefix are written");
  add_choice(command, "--direction DIRECTION", options.direction, capture::direction_names,
             "The direction, where a log gives none");
  add_text(command, "--sent CHANNEL", options.channels.sent,
           "The analyser channel, logging tag, file or label that holds what was sent; unnamed "
           "ones are left out");
  add_text(command, "--received CHANNEL", options.channels.received,
           "The same for what was received");
  add_number(command, "--sample-rate HZ", options.sample_rate, 1, 1e12,
             "Turns sigrok's sample numbers into times");
  command.add_flag("--strict", options.strict, "Fail at the first warning, and write nothing");
  command.add_flag_callback(
      "-v,--verbose", [&options] { options.explain = tell; }, "Show how each line was read");
}

examine::Source SourceOptions::open() const {
  if (std::ranges::count(files, "-") > 1) fail<UsageError>("standard input can be read only once");
  return {{files.begin(), files.end()}, reading, examine::preferences_from(preferences)};
}

void add_source_options(CLI::App& command, SourceOptions& source) {
  add_list(command, "FILE", source.files, "A capture or a log, or - for standard input")
      ->required();
  add_log_options(command, source.reading);
  add_list(command, "-p,--preference NAME=VALUE", source.preferences,
           "Sets one of the plugin's preferences, such as fcs=32; may be repeated");
}

std::vector<std::string> framing_aliases() {
  std::vector<std::string> aliases;
  for (const FramingInfo& info : framings()) {
    aliases.insert(aliases.end(), info.aliases.begin(), info.aliases.end());
  }
  return aliases;
}

void add_framing_choice(CLI::App& command, const Target<Framing>& target, const char* help) {
  const auto choose = [target](const std::string& name) {
    target.store(find_framing(name).value_or(Framing::hdlc));
  };
  add_choice(command, "--framing FRAMING",
             {info_of(target.usual.value_or(Framing::hdlc)).name, choose}, names_in(framings()),
             help, framing_aliases());
}

std::vector<FramingOption> add_framing_options(CLI::App& command, FramingFormat& format,
                                               Operation operation) {
  const auto with_fcs = [](const FramingInfo& info) { return !info.is_bare(); };
  const auto with_crc = [](const FramingInfo& info) { return info.is_bare(); };
  const auto of_bits = [](const FramingInfo& info) { return !info.delimiter; };
  const auto of_hdlc = [](const FramingInfo& info) { return info.framing == Framing::hdlc; };
  const auto choose_crc = [&format](const std::string& name) {
    format.crc.model = find_crc_model(name);
  };
  std::vector<FramingOption> options{
      {add_choice(command, "--fcs WIDTH", format.fcs, fcs_names, "The Frame Check Sequence"),
       with_fcs},
      {add_accm(command, format.accm, operation), of_hdlc},
      {command.add_flag("--msb-first", format.coding.msb_first,
                        "The line's first bit is the high bit of an octet"),
       of_bits},
      {command.add_flag("--nrzi", format.coding.nrzi, "A zero bit is a change of level"), of_bits},
      {add_choice(command, "--crc CRC", {"", choose_crc}, names_in(crc_models()),
                  "The CRC after a COBS payload"),
       with_crc},
      {command.add_flag("--crc-big-endian", format.crc.big_endian,
                        "That CRC has its high octet first"),
       with_crc},
  };
  if (operation == Operation::encode) {
    options.push_back(
        {command.add_flag("--zxe", format.zxe, "Use PPP/COBS's zero-pair and zero-run codes"),
         [](const FramingInfo& info) { return info.framing == Framing::ppp_cobs; }});
  }
  return options;
}

void add_line_options(CLI::App& command, serial::LineSettings& settings) {
  add_port_settings(command, settings);
  add_duration(command, "--boot-wait SECONDS", settings.boot_wait, std::chrono::seconds(1),
               "Send nothing for this long, if opening the port resets the board");
}

void add_capture_options(CLI::App& command, live::CaptureJob& job) {
  add_port_settings(command, job.settings);
  const auto store = [&job](Framing framing) {
    job.layout.dissector_name = info_of(framing).dissector;
  };
  add_framing_choice(command, {Framing::hdlc, store}, "Framing on the line");
  add_choice(command, "--direction DIRECTION", job.direction, capture::direction_names,
             "Direction that the port records");
}

}  // namespace lowlink::cli
