#include <CLI/App.hpp>
#include <utility>

#include "generator/cli/commands/commands.h"
#include "generator/cli/commands/shared_options.h"
#include "generator/cli/terminal/terminal.h"
#include "generator/cli/usage/options.h"
#include "generator/io/error.h"
#include "generator/io/text/wording.h"

namespace lowlink::cli {
namespace {

void run_capture(const live::CaptureJob& job) {
  Progress progress("Capturing");
  bool started = false;
  const live::CaptureTotals totals =
      live::capture_live(job, [&](const live::CaptureTotals& so_far) {
        if (!std::exchange(started, true)) {
          catch_stop_signals();
          for (const std::string& warning : so_far.warnings) warn(warning);
          tell(fmt::format("Capturing on {}; Ctrl-C stops", listed(job.ports, "and")));
        }
        progress.update(so_far.octets.sent + so_far.octets.received, std::nullopt);
        return !stop_requested();
      });
  tell(fmt::format("Captured: {} sent, {} received", counted(totals.octets.sent, "octet"),
                   counted(totals.octets.received, "octet")));
  for (const std::string& line : serial::summary_of(totals.driver_errors)) tell(line);
  if (!totals.failure.empty()) throw Error(totals.failure);
}

}  // namespace

void add_capture(CLI::App& program) {
  CLI::App& command = add_command(
      program, "capture", "Capture what arrives at a serial port",
      "Writes each frame as a record, flushed at once, until Ctrl-C. Two ports make a tap on "
      "both directions of a line. Nothing is sent, except by flow control.\n"
      "The same is offered in Wireshark's list of interfaces.");
  add_example(command, "Tap both wires of a modem",
              "lowlink capture -p /dev/ttyUSB0 -p /dev/ttyUSB1 --baud 115200 -o modem.pcapng");
  add_example(command, "Watch a COBS link",
              "lowlink capture -p /dev/ttyACM0 --framing cobs -o - | wireshark -k -i -");
  const auto job = std::make_shared<live::CaptureJob>();
  const auto output = std::make_shared<OutputOptions>();
  add_list(command, "-p,--port PORT", job->ports,
           "The port; with two ports, the first records TX and the second RX")
      ->required();
  add_output_options(command, *output);
  add_capture_options(command, *job);
  add_duration(command, "--duration SECONDS", job->duration, std::chrono::seconds(1),
               "Stop after this time");
  command.callback([&command, job, output] {
    job->path = output->path;
    job->layout.format = output->format();
    if (command.count("--direction") > 0 && job->ports.size() > 1) {
      fail<UsageError>(
          "--direction is for one port: with two ports, the first records TX and the second RX");
    }
    run_capture(*job);
  });
}

}  // namespace lowlink::cli
