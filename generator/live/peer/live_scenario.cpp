#include "generator/live/peer/live_scenario.h"

#include "generator/faults/injection.h"
#include "generator/io/error.h"

namespace lowlink::live {
namespace {

using scenario::Scenario;

void swap_ends(Scenario& scenario) {
  std::swap(scenario.stacks.sent, scenario.stacks.received);
  for (scenario::Flow& flow : scenario.flows) flow.direction = opposite(flow.direction);
  for (scenario::PlacedFault& placed : scenario.faults) {
    placed.direction = opposite(placed.direction.value_or(Direction::sent));
  }
}

// Found by a dry run, at a packet that any such fault can act on.
bool scripts_both_ends(const scenario::PlacedFault& placed, const Scenario& scenario) {
  const scenario::Setting setting(scenario, Direction::sent);
  traffic::Random random(scenario.seed, traffic::Random::Use::fault_detail, 0);
  uint64_t uses = 0;
  faults::Injection injection(setting, *faults::find_fault(placed.id), placed, random, uses);
  const transmit::PacketDraft packet{
      .protocol = 0x0021, .information = Bytes(48), .compress = true, .history = {.empty = false}};
  faults::SessionDraft session{.packet = &packet};
  return injection.act_on(session) && session.needs_the_peer();
}

}  // namespace

Scenario live_scenario(Scenario scenario, bool is_far_end, uint64_t baud, uint64_t bits_per_octet,
                       std::vector<std::string>& warnings) {
  if (scenario.link.protocol == scenario::Link::Protocol::atm) {
    fail("an ATM scenario has no serial line, so it can only be written as a capture");
  }
  if (is_far_end) swap_ends(scenario);
  for (const scenario::Flow& flow : scenario.flows) {
    if (flow.two_way()) {
      fail(
          "flow {} is TCP, which needs a far end that follows the scenario's script. connect has "
          "no "
          "TCP stack: use icmp, udp, voice, raw or capture flows",
          flow.name);
    }
    if (flow.direction == Direction::received && !is_far_end) {
      warnings.push_back(
          fmt::format("flow {} is for the far end to send, and is left to it", flow.name));
    }
  }
  for (const scenario::PlacedFault& placed : scenario.faults) {
    if (placed.direction == Direction::sent && scripts_both_ends(placed, scenario)) {
      fail(
          "fault {} needs a far end that follows the scenario's script. 'lowlink replay' can send "
          "this end's part of it",
          placed.id);
    }
    if (placed.direction == Direction::received && !is_far_end) {
      warnings.push_back(
          fmt::format("fault {} is for the far end to send, and is left to it", placed.id));
    }
  }

  scenario.capture = {};
  scenario.link.rate = baud;
  scenario.link.bits_per_octet = bits_per_octet;
  // These two only add to what the simulator shows.
  scenario.link.cmux.chat_channel.reset();
  scenario.link.offer_vendor = false;
  return scenario;
}

Scenario scenario_for_answering() {
  Scenario scenario;
  for (const Direction direction : both_directions) {
    scenario.stacks[direction].ppp = {.pfc = true, .acfc = true};
  }
  return scenario;
}

}  // namespace lowlink::live
