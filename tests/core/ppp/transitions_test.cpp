// RFC 1661 section 4.1, cell by cell: the table, and the automaton that is driven by packets.

#include <gtest/gtest.h>

#include <sstream>

#include "tests/core/ppp/automaton_driver.h"
#include "tests/support/paths.h"

namespace lowlink::test {
namespace {

using ppp::Code;
using ppp::Event;
using ppp::State;

constexpr size_t state_count = 10;
constexpr const char* event_names[] = {"Up",   "Down", "Open", "Close", "TO+", "TO-",
                                       "RCR+", "RCR-", "RCA",  "RCN",   "RTR", "RTA",
                                       "RUC",  "RXJ+", "RXJ-", "RXR"};

// In the RFC's notation, without its footnotes.
std::string cell_text(State state, Event event) {
  constexpr const char* names[] = {"tld", "irc", "zrc", "scr", "str", "sca", "scn",
                                   "sta", "scj", "ser", "tlu", "tls", "tlf"};
  const auto step = ppp::transition(state, event);
  if (!step) return "-";
  std::string text;
  for (size_t bit = 0; bit < std::size(names); ++bit) {
    if (step->has(1U << bit)) text += (text.empty() ? "" : ",") + std::string(names[bit]);
  }
  return text + (text.empty() ? "" : "/") + std::to_string(static_cast<int>(step->next));
}

// Each event has a row in both halves of the RFC's table.
std::vector<std::string> cells_in(const std::string& rfc, const std::string& event) {
  std::vector<std::string> cells;
  std::istringstream lines(rfc);
  for (std::string line; std::getline(lines, line);) {
    const size_t bar = line.find('|');
    std::string name;
    std::istringstream(line.substr(0, bar)) >> name;
    if (bar == std::string::npos || name != event) continue;
    std::istringstream row(line.substr(bar + 1));
    for (std::string cell; row >> cell;)
      cells.push_back(cell.substr(0, cell.find_last_not_of("prx") + 1));
  }
  return cells;
}

TEST(Transitions, AreThoseOfTheRfcCellByCell) {
  SKIP_WITHOUT_SHARED();
  const std::string rfc = read_file(shared_path("specs/rfc1661.txt"));
  for (size_t event = 0; event < std::size(event_names); ++event) {
    const std::vector<std::string> cells = cells_in(rfc, event_names[event]);
    ASSERT_EQ(cells.size(), state_count) << event_names[event];
    for (size_t state = 0; state < state_count; ++state) {
      EXPECT_EQ(cell_text(static_cast<State>(state), static_cast<Event>(event)), cells[state])
          << event_names[event] << " in state " << state;
    }
  }
}

constexpr ppp::Limits cell_limits{.max_terminate = 4, .max_configure = 7};

// Where a timer runs, its counter has been used, so that irc can be told from its absence.
void bring_to(DrivenAutomaton& end, State state) {
  if (state == State::initial) return;
  if (state == State::starting) return void(end.automaton.open(0));
  if (state == State::closed) return void(end.automaton.up(0));
  end.start();
  end.time_out();
  if (state == State::stopped) end.receive(Code::code_reject, 1, hex("01"));
  if (state == State::ack_received || state == State::opened) end.ack();
  if (state == State::ack_sent || state == State::opened) end.good_request();
  if (state != State::closing && state != State::stopping) return;
  end.automaton.close(end.now);
  end.time_out();
  if (state == State::stopping) end.automaton.open(end.now);
}

// The Restart counter, as the packets that the timer still sends.
unsigned restart_count(DrivenAutomaton end) {
  unsigned count = 0;
  while (end.automaton.deadline())
    count += end.time_out().at(0).kind == ppp::Automaton::Output::Kind::send ? 1 : 0;
  return count;
}

DrivenAutomaton::Outputs cause(DrivenAutomaton& end, Event event) {
  switch (event) {
    case Event::up: return end.automaton.up(end.now);
    case Event::down: return end.automaton.down(end.now);
    case Event::open: return end.automaton.open(end.now);
    case Event::close: return end.automaton.close(end.now);
    case Event::timeout:
    case Event::last_timeout: return end.time_out();
    case Event::good_request: return end.good_request();
    case Event::bad_request: return end.receive(Code::configure_request, 77, hex("0103FF"));
    case Event::ack: return end.ack();
    case Event::nak_or_reject: return end.nak();
    case Event::terminate_request: return end.receive(Code::terminate_request, 77);
    case Event::terminate_ack: return end.receive(Code::terminate_ack, 77);
    case Event::unknown_code: return end.receive(Code{0x55}, 77);
    case Event::permitted_reject: return end.receive(Code::code_reject, 77, hex("09010004"));
    case Event::catastrophic_reject: return end.receive(Code::code_reject, 77, hex("01010004"));
    default: return end.receive(Code::echo_request, 77, hex("00000000"));
  }
}

uint16_t actions_in(const DrivenAutomaton::Outputs& outputs) {
  using namespace ppp::action;
  constexpr uint16_t by_kind[] = {0, tlu, tld, tls, tlf};
  constexpr uint16_t by_code[] = {0, scr, sca, scn, scn, str, sta, scj, 0, 0, ser};
  uint16_t actions = 0;
  for (const ppp::Automaton::Output& output : outputs) {
    actions |=
        by_kind[static_cast<size_t>(output.kind)] | by_code[static_cast<size_t>(output.code)];
  }
  return actions;
}

unsigned count_after(const ppp::Transition& step, unsigned before) {
  using namespace ppp::action;
  if (step.next < State::closing || step.next == State::opened || step.has(zrc)) return 0;
  if (step.has(irc)) before = step.has(str) ? cell_limits.max_terminate : cell_limits.max_configure;
  return before - (step.has(scr | str) ? 1 : 0);
}

TEST(Transitions, AreTakenByTheAutomatonCellByCell) {
  for (size_t row = 0; row < std::size(event_names); ++row) {
    for (size_t column = 0; column < state_count; ++column) {
      SCOPED_TRACE(std::string(event_names[row]) + " in state " + std::to_string(column));
      const auto event = static_cast<Event>(row);
      const auto state = static_cast<State>(column);
      NumberPolicy policy;
      DrivenAutomaton end(policy, cell_limits);
      bring_to(end, state);
      ASSERT_EQ(end.automaton.state(), state);
      while (event == Event::last_timeout && restart_count(end) > 0) end.time_out();
      // Ack-Rcvd is entered with a full counter and left by TO+, so its TO- cannot be caused.
      if (event == Event::last_timeout && state == State::ack_received) continue;

      // A second Ack of one request is discarded as a repeat: see automaton.h.
      const bool is_repeat = event == Event::ack && end.automaton.acknowledged(Direction::received);
      const auto step = is_repeat ? std::nullopt : ppp::transition(state, event);
      const ppp::Transition expected = step.value_or(ppp::Transition{0, state});
      const unsigned before =
          state == State::opened ? cell_limits.max_configure : restart_count(end);

      EXPECT_EQ(actions_in(cause(end, event)),
                expected.actions & ~(ppp::action::irc | ppp::action::zrc));
      EXPECT_EQ(end.automaton.state(), expected.next);
      EXPECT_EQ(restart_count(end), count_after(expected, before));
    }
  }
}

}  // namespace
}  // namespace lowlink::test
