#include "generator/live/connect.h"

#include <CLI/App.hpp>

#include "core/ppp/protocol.h"
#include "generator/cli/commands/commands.h"
#include "generator/cli/commands/shared_options.h"
#include "generator/cli/terminal/terminal.h"
#include "generator/faults/keys.h"
#include "generator/io/files/line_reader.h"
#include "generator/scenario/reader.h"
#include "generator/simulate/sweep.h"
#include "generator/traffic/ip.h"

namespace lowlink::cli {
namespace {

constexpr const char* password_variable = "LOWLINK_PASSWORD";
// PAP gives each a length of one octet.
constexpr size_t longest_credential = 255;

constexpr auto authentication_names = std::to_array<Named<std::optional<uint16_t>>>({
    {"none", std::nullopt},
    {"pap", ppp::protocol::pap},
    {"chap", ppp::protocol::chap},
});

struct ConnectOptions {
  std::optional<std::string> scenario;
  std::optional<std::string> fault_case;
  std::string port;
  std::optional<std::string> password_file;
  live::ConnectJob job;
};

// The first line, as any editor saves it.
std::string password_in(const std::string& path) {
  constexpr size_t longest_file = 65536;
  InputFile input(path);
  const std::string text = read_text(input, longest_file);
  return text.substr(0, text.find_first_of("\r\n"));
}

void complete_credentials(const ConnectOptions& options, live::Credentials& credentials) {
  if (options.password_file) {
    credentials.password = password_in(*options.password_file);
  } else if (const char* password = getenv(password_variable)) {
    credentials.password = password;
  }
  if (!credentials.password && (credentials.user || credentials.required)) {
    fail<UsageError>("{} needs a password: give --password-file, or set {}",
                     credentials.user ? "--user" : "--require", password_variable);
  }
  if (std::max(credentials.user.value_or("").size(), credentials.password.value_or("").size()) >
      longest_credential) {
    fail<UsageError>("a name or a password holds at most {} octets", longest_credential);
  }
}

live::ConnectJob connect_job(const ConnectOptions& options) {
  live::ConnectJob job = options.job;
  live::Wishes& wishes = job.peer.wishes;
  job.ports = {options.port};
  job.timeout = job.peer.timeout;
  job.record_format = capture::format_of_path(job.record_path).value_or(capture::Format::pcapng);
  for (const auto& input : {options.scenario, options.password_file}) {
    if (input && same_file(job.record_path, *input)) {
      fail<UsageError>("the recording would replace {}", *input);
    }
  }
  if (!options.scenario && (wishes.is_far_end || options.fault_case)) {
    fail<UsageError>("{} needs a scenario", wishes.is_far_end ? "--far-end" : "--case");
  }
  if (wishes.local_ip && wishes.local_ip == wishes.peer_ip) {
    fail<UsageError>("--local-ip and --peer-ip must differ");
  }
  complete_credentials(options, wishes.credentials);
  if (options.scenario) {
    const scenario::Scenario whole = scenario::load(*options.scenario, faults::keys);
    job.scenario = options.fault_case ? simulate::with_case(whole, *options.fault_case) : whole;
  }
  return job;
}

void run_connect(const ConnectOptions& options) {
  const live::ConnectJob job = connect_job(options);
  catch_stop_signals();
  const auto show = [](const live::Notice& notice) {
    (notice.is_warning ? warn : tell)(notice.text);
  };
  const live::ConnectTotals totals = live::run_connect(job, show, [] { return !stop_requested(); });
  if (!totals.account.empty()) tell(totals.account);
  for (const std::string& line : totals.summary()) tell(line);
  if (totals.link.pings_answered < totals.link.pings_sent && totals.link.faults_sent.empty()) {
    warn("not every ping was answered");
  }
  if (totals.failure.empty()) return;
  throw Error(totals.has_opened ? totals.failure : "the link did not open: " + totals.failure);
}

void add_address(CLI::App& command, const char* names, std::optional<uint32_t>& address,
                 const char* help) {
  const std::string flag(names, std::string_view(names).find(' '));
  const auto store = [&address, flag](const std::string& text) {
    address = traffic::read_ipv4_address(text);
    if (address.value_or(0) == 0) {
      fail<UsageError>("{} takes an address such as 192.0.2.1, not '{}'", flag, text);
    }
  };
  add_text(command, names, {"", store}, help);
}

void add_link_options(CLI::App& command, ConnectOptions& options) {
  live::PeerSettings& peer = options.job.peer;
  live::Wishes& wishes = peer.wishes;
  add_list(command, "--chat COMMAND", peer.chat,
           "An AT command to send first; may be repeated. Each must get OK or CONNECT");
  add_address(command, "--local-ip ADDRESS", wishes.local_ip,
              "Our address, if the device is not to give one");
  add_address(command, "--peer-ip ADDRESS", wishes.peer_ip, "The address to give the device");
  add_text(command, "--user NAME", wishes.credentials.user, "The name for PAP and CHAP");
  add_text(command, "--password-file FILE", options.password_file,
           "A file whose first line is the password, if that is not in LOWLINK_PASSWORD");
  add_choice(command, "--require METHOD", wishes.credentials.required, authentication_names,
             "Make the device authenticate, with that name and password");
  command.add_flag("--far-end", wishes.is_far_end,
                   "Play the scenario's other end, and stay up until Ctrl-C");
}

void add_timer_options(CLI::App& command, live::PeerSettings& peer) {
  using namespace std::chrono_literals;
  constexpr uint64_t most_tries = 10'000;
  ppp::Limits& limits = peer.wishes.limits;
  add_duration(command, "--timeout SECONDS", peer.timeout, 1s,
               "Give up on an AT command, or on a link that is not up, after this long");
  add_duration(command, "--linger SECONDS", peer.linger, 1s,
               "How long to wait for a missing answer");
  const auto restart = [&limits](const uint64_t& count) {
    limits.restart_time = std::chrono::nanoseconds(1ms).count() * static_cast<int64_t>(count);
  };
  add_integer(command, "--restart-ms MS",
              {std::chrono::nanoseconds(limits.restart_time) / 1ms, restart}, 10, 3'600'000,
              "RFC 1661's Restart timer: the time between two requests");
  add_integer(command, "--max-configure N", limits.max_configure, 1, most_tries,
              "How many requests may go unanswered");
  add_integer(command, "--max-failure N", limits.max_failure, 1, most_tries,
              "How many Configure-Naks to send before rejecting");
  add_integer(command, "--max-terminate N", limits.max_terminate, 1, most_tries,
              "How many Terminate-Requests may go unanswered");
}

}  // namespace

void add_connect(CLI::App& program) {
  CLI::App& command = add_command(
      program, "connect", "Be one end of a live link on a serial port",
      "Negotiates with the device, and says what was agreed and what was refused. With a scenario "
      "it asks for that stack, sends the flows and faults of the sent direction, and terminates "
      "the link after the last answer. Without one it accepts what the device asks for, and stays "
      "up until Ctrl-C. It answers pings, echoes and reset requests.\n"
      "If the link does not open, it says why as 'lowlink explain' does, and the exit status is "
      "1.");
  add_example(command, "Ping a board, and record both directions",
              "lowlink connect corpus/pings.json --port /dev/ttyUSB0 --record link.pcapng");
  add_example(command, "Dial a modem, and stay up",
              "lowlink connect --port /dev/ttyUSB2 --chat AT --chat 'ATD*99#'");
  const auto options = std::make_shared<ConnectOptions>();
  add_text(command, "SCENARIO", options->scenario, "The stack to ask for, and what to send");
  add_text(command, "-p,--port PORT", options->port, "The port")->required();
  add_line_options(command, options->job.settings);
  add_link_options(command, *options);
  add_text(command, "--case CASE", options->fault_case,
           "One case of the scenario's sweep, by its number or its fault's id");
  add_text(command, "--record FILE", options->job.record_path,
           "Save both directions as one capture");
  add_timer_options(command, options->job.peer);
  command.callback([options] { run_connect(*options); });
}

}  // namespace lowlink::cli
