#include "generator/live/replay.h"

#include <CLI/App.hpp>

#include "generator/cli/commands/commands.h"
#include "generator/cli/commands/shared_options.h"
#include "generator/cli/terminal/terminal.h"
#include "generator/io/error.h"
#include "generator/io/text/scanner.h"
#include "generator/simulate/playlist.h"

namespace lowlink::cli {
namespace {

using namespace std::chrono_literals;

constexpr double least_rate = 0.0001;
constexpr double most_rate = 1'000'000;

struct ReplayOptions {
  std::string file;
  live::ReplayJob job;
  std::string direction;
  std::optional<std::string> fault_case;
  std::optional<uint32_t> interface;
  FramingFormat framing;
  std::vector<FramingOption> framing_options;
};

// Nothing if the user named neither a framing nor a parameter of one.
std::optional<FramingFormat> chosen_framing(const CLI::App& command, const ReplayOptions& options) {
  const FramingInfo& info = info_of(options.framing.framing);
  bool chosen = command.count("--framing") > 0;
  for (const FramingOption& each : options.framing_options) {
    if (each.option->empty()) continue;
    if (!each.applies_to(info)) {
      fail<UsageError>("{} does not go with --framing {}", each.option->get_name(), info.name);
    }
    chosen = true;
  }
  return chosen ? std::optional(options.framing) : std::nullopt;
}

void choose_frames(const std::string& range, live::ReplayJob& job) {
  Scanner text(range);
  job.first_frame = job.last_frame = text.number().value_or(0);
  if (text.eat("-")) job.last_frame = text.done() ? UINT64_MAX : text.number().value_or(0);
  if (text.done() && job.first_frame >= 1 && job.first_frame <= job.last_frame) return;
  fail<UsageError>("--frames takes a range such as 7, 7-12 or 7-, not '{}'", range);
}

live::ReplayJob replay_job(const ReplayOptions& options) {
  live::ReplayJob job = options.job;
  if (!options.direction.empty() && (options.direction == "both") != (job.ports.size() == 2)) {
    fail<UsageError>("one direction takes one --port, and both take two");
  }
  if (options.direction == name_of(Direction::received)) job.direction = Direction::received;
  job.record_format = capture::format_of_path(job.record_path).value_or(capture::Format::pcapng);
  if (same_file(job.record_path, options.file)) {
    fail<UsageError>("the recording would replace {}", options.file);
  }
  return job;
}

void run_replay(const CLI::App& command, const ReplayOptions& options) {
  const live::ReplayJob job = replay_job(options);
  const live::Playlist playlist = simulate::open_playlist(
      options.file, {chosen_framing(command, options), options.interface}, options.fault_case);
  catch_stop_signals();
  Progress progress("Sending");
  size_t warned = 0;
  const live::ReplayTotals totals =
      live::run_replay(playlist, job, [&](const live::ReplayTotals& so_far) {
        while (warned < so_far.warnings.size()) warn(so_far.warnings[warned++]);
        progress.update(so_far.sent.octets,
                        so_far.planned ? std::optional(so_far.planned->octets) : std::nullopt);
        return !stop_requested();
      });
  for (const std::string& line : totals.summary()) tell(line);
  while (warned < totals.warnings.size()) warn(totals.warnings[warned++]);
  using enum live::ReplayTotals::Ending;
  if (totals.ending == failed) throw Error(totals.failure);
  if (totals.ending == stopped && (totals.planned || job.loops != 0)) throw Error("interrupted");
}

void add_selection_options(CLI::App& command, ReplayOptions& options) {
  add_choice(command, "--direction DIRECTION", options.direction, {"sent", "received", "both"},
             "What to send, if not the sent direction to one port or both to two");
  const auto frames = [&options](const std::string& range) { choose_frames(range, options.job); };
  add_text(command, "--frames RANGE", {"", frames},
           "Only these frames, by Wireshark's numbers: 7, 7-12 or 7-");
  add_text(command, "--case CASE", options.fault_case,
           "One case of a scenario's sweep, by its number or its fault's id");
  add_integer(
      command, "--interface N", options.interface, 0, UINT32_MAX,
      "The pcapng interface to send, if not the first with a serial line, PPP or Frame Relay");
}

void add_timing_options(CLI::App& command, live::ReplayJob& job) {
  live::Timing& timing = job.timing;
  CLI::Option* multiplier = add_number(command, "-x,--multiplier X", timing.multiplier, least_rate,
                                       most_rate, "Speed, as a multiple of the original");
  CLI::Option* topspeed =
      command.add_flag("-t,--topspeed", timing.topspeed, "Send as fast as the port takes it");
  CLI::Option* pps = add_number(command, "--pps N", timing.pps, least_rate, most_rate,
                                "Send this many frames a second");
  multiplier->excludes(topspeed, pps);
  topspeed->excludes(pps);
  add_duration(command, "--gap-ms MS", timing.gap, 1ms, "The least idle time between frames");
  add_integer(command, "-l,--loop N", job.loops, 0, UINT32_MAX,
              "Send it this many times; 0 is until Ctrl-C");
  add_duration(command, "--loopdelay-ms MS", timing.loop_delay, 1ms, "A pause between loops");
  add_integer(command, "-L,--limit N", job.limit, 1, UINT64_MAX, "Stop after this many frames");
  add_duration(command, "--timeout SECONDS", job.timeout, 1s,
               "Give up on a port that sends nothing for this long");
  add_text(command, "--record FILE", job.record_path,
           "Save what was sent and what the device answered, as one capture");
  add_duration(command, "--linger SECONDS", job.linger, 1s,
               "How long to listen after the last frame: 1 with --record, or else 0, or 0.2 while "
               "LCP is under way");
}

}  // namespace

void add_replay(CLI::App& program) {
  CLI::App& command = add_command(
      program, "replay", "Send a capture or a scenario to a serial port",
      "A raw line goes out octet for octet, faults included. The frames of a PPP or Frame "
      "Relay capture get the framing that --framing names. Frames are scheduled against "
      "absolute time, so lateness does not add up. A replay does not negotiate, and warns if "
      "the device's answer shows that it never opened the link.\n"
      "The totals say what was sent and what was not. The exit status is 1 if Ctrl-C, a "
      "stalled peer or an unplugged adapter left anything unsent.");
  add_example(command, "Send a capture, and record the answer",
              "lowlink replay lcp.pcap --port /dev/ttyUSB0 --baud 115200 --record answer.pcapng");
  add_example(command, "Send one failing case again",
              "lowlink replay modem.json --case 17 --port /dev/ttyUSB0");
  const auto options = std::make_shared<ReplayOptions>();
  add_text(command, "FILE", options->file,
           "A pcap or pcapng file, a scenario, or raw octets in a file named .raw or .bin; each "
           "may be in gzip")
      ->required();
  add_list(command, "-p,--port PORT", options->job.ports,
           "The port; give a second for the received direction")
      ->required();
  add_line_options(command, options->job.settings);
  add_selection_options(command, *options);
  add_timing_options(command, options->job);
  add_framing_choice(command, options->framing.framing,
                     "The framing for a PPP or Frame Relay capture");
  options->framing_options = add_framing_options(command, options->framing, Operation::encode);
  command.callback([&command, options] { run_replay(command, *options); });
}

}  // namespace lowlink::cli
