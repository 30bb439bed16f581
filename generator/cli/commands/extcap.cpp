// Wireshark's external capture interface, extcap(4).

#include <CLI/App.hpp>
#include <thread>
#include <utility>

#include "core/base/version.h"
#include "generator/cli/commands/commands.h"
#include "generator/cli/commands/shared_options.h"
#include "generator/cli/terminal/terminal.h"
#include "generator/cli/usage/options.h"
#include "generator/io/error.h"
#include "generator/io/serial/port_list.h"
#include "generator/live/listener.h"
#include "generator/live/playlist/schedule.h"
#include "generator/simulate/playlist.h"

namespace lowlink::cli {
namespace {

// An adapter's interface is this prefix and its name under /dev.
constexpr std::string_view prefix = "lowlink-";
constexpr std::string_view demo_interface = "lowlink-demo";
constexpr std::string_view any_port_interface = "lowlink-serial";

// An adapter names itself, and extcap's syntax has no escapes.
std::string field_text(std::string text) {
  std::ranges::replace_if(
      text, [](uint8_t c) { return c < ' ' || c == '{' || c == '}'; }, ' ');
  return text;
}

void list_interfaces() {
  print(fmt::format("extcap {{version={}}}\n", version()));
  const auto list = [](std::string_view name, const std::string& title) {
    print(fmt::format("interface {{value={}}}{{display={}}}\n", name, field_text(title)));
  };
  for (const serial::PortInfo& port : serial::list_ports()) {
    list(std::string(prefix) + port.path.substr(port.path.rfind('/') + 1),
         fmt::format("Serial line {}{}{}", port.path, port.description.empty() ? "" : ", ",
                     port.description));
  }
  list(any_port_interface, "Serial line at any path");
  list(demo_interface, "Demo serial line, no hardware needed");
}

// The options in this group are the settings that Wireshark shows for an interface.
constexpr const char* dialog_group = "Settings";

struct ExtcapOptions {
  std::string interface;
  std::string filter;
  std::string port;
  std::string second_port;
  live::CaptureJob job;
};

void describe_dialog(const CLI::App& command, bool asks_for_port) {
  size_t number = 0;
  for (const CLI::Option* option : command.get_options()) {
    const bool is_port = option->get_name() == "--port";
    if (option->get_group() != dialog_group || (is_port && !asks_for_port)) continue;
    const std::vector<std::string> choices = choices_of(*option);
    const std::string usual = option->get_default_str();
    const char* type = !choices.empty()                   ? "selector"
                       : option->get_option_text() == "N" ? "unsigned"
                                                          : "string";
    print(fmt::format("arg {{number={}}}{{call={}}}{{display={}}}{{type={}}}{}{}\n", number,
                      option->get_name(), option->get_description(), type,
                      choices.empty() && !usual.empty() ? "{default=" + usual + "}" : "",
                      is_port ? "{required=true}" : ""));
    for (const std::string& choice : choices) {
      print(fmt::format("value {{arg={}}}{{value={}}}{{display={}}}{{default={}}}\n", number,
                        choice, choice, choice == usual));
    }
    ++number;
  }
}

void play_demo(const std::string& fifo) {
  const live::Playlist playlist = simulate::demo_line();
  live::Recorder recorder(
      fifo, {.format = capture::Format::pcap, .dissector_name = playlist.dissector_name});
  catch_stop_signals();
  live::Schedule schedule({.loop_delay = std::chrono::seconds(1)}, {});
  for (const auto start = live::Clock::now(); !stop_requested(); schedule.start_again()) {
    playlist.play([&](const live::Frame& frame) {
      const auto due = start + schedule.next(frame);
      while (live::Clock::now() < due && !stop_requested()) {
        std::this_thread::sleep_until(std::min(due, live::Clock::now() + live::longest_wait));
        recorder.flush_if_idle();
      }
      if (!stop_requested()) recorder.write(frame.octets, frame.direction);
      return !stop_requested();
    });
  }
}

void capture_port(const ExtcapOptions& options) {
  live::CaptureJob job = options.job;
  job.layout.format = capture::Format::pcap;
  job.ports = {options.interface == any_port_interface
                   ? options.port
                   : "/dev/" + options.interface.substr(prefix.size())};
  if (job.ports[0].empty()) fail("no port is set: give its path in the interface's options");
  if (!options.second_port.empty()) {
    job.ports.insert(job.direction == Direction::sent ? job.ports.end() : job.ports.begin(),
                     options.second_port);
  }
  catch_stop_signals();
  bool has_warned = false;
  auto totals = live::capture_live(job, [&](const live::CaptureTotals& so_far) {
    if (!std::exchange(has_warned, true)) std::ranges::for_each(so_far.warnings, warn);
    return !stop_requested();
  });
  // Wireshark shows standard error as a failure, so counts of zero are left out.
  std::erase_if(totals.driver_errors, [](const auto& counts) { return !counts.any(); });
  std::ranges::for_each(serial::summary_of(totals.driver_errors), tell);
  if (!totals.failure.empty()) throw Error(totals.failure);
}

void run_extcap(const CLI::App& command, const ExtcapOptions& options) {
  constexpr std::string_view no_filters =
      "a serial line has no capture filters: use a display filter";
  const std::string& interface = options.interface;
  const bool filtered = !options.filter.empty();
  if (command.count("--extcap-interfaces") > 0 || interface.empty()) {
    list_interfaces();
  } else if (!interface.starts_with(prefix)) {
    fail<UsageError>("there is no interface {}", interface);
  } else if (command.count("--extcap-dlts") > 0) {
    print("dlt {number=252}{name=WIRESHARK_UPPER_PDU}{display=Serial line}\n");
  } else if (command.count("--extcap-config") > 0) {
    if (interface != demo_interface) describe_dialog(command, interface == any_port_interface);
  } else if (command.count("--capture") > 0) {
    if (filtered) fail("{}", no_filters);
    try {
      interface == demo_interface ? play_demo(options.job.path) : capture_port(options);
    } catch (const ClosedPipe&) {
      return;  // Wireshark shows whatever comes on standard error as a failure
    }
  } else if (filtered) {
    print(fmt::format("{}\n", no_filters));
  }
}

}  // namespace

void add_extcap(CLI::App& program) {
  CLI::App& command =
      add_command(program, "extcap", "Answer Wireshark as an external capture program");
  command.group("");
  const auto options = std::make_shared<ExtcapOptions>();
  for (const char* name :
       {"--extcap-interfaces", "--extcap-dlts", "--extcap-config", "--capture"}) {
    command.add_flag(name);
  }
  add_text(command, "--extcap-interface NAME", options->interface);
  add_text(command, "--extcap-capture-filter FILTER", options->filter);
  add_text(command, "--fifo FILE", options->job.path);

  command.option_defaults()->group(dialog_group);
  add_text(command, "--port PORT", options->port, "Port");
  add_capture_options(command, options->job);
  add_text(command, "--second-port PORT", options->second_port,
           "Port that records the other direction");
  command.callback([&command, options] { run_extcap(command, *options); });
}

std::vector<std::string> with_extcap_command(std::vector<std::string> words) {
  const auto is_extcap = [](const std::string& word) { return word.starts_with("--extcap-"); };
  if (std::ranges::none_of(words, is_extcap) || !words.front().starts_with("--")) return words;
  std::erase_if(words,
                [](const std::string& word) { return word.starts_with("--extcap-version"); });
  words.insert(words.begin(), "extcap");
  return words;
}

}  // namespace lowlink::cli
