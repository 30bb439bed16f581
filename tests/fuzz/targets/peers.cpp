// The first octet chooses a lone automaton, or two live ends and their stack. Steps follow: one
// octet for the action, and for a packet its length and its octets.

#include "core/base/byte_reader.h"
#include "generator/faults/keys.h"
#include "generator/live/peer/live_scenario.h"
#include "generator/live/peer/peer.h"
#include "generator/scenario/reader.h"
#include "tests/fuzz/targets/targets.h"

namespace lowlink::fuzz {
namespace {

using namespace std::chrono_literals;

constexpr const char* peer_stacks[peer_stack_count] = {
    R"("stack": {})",
    R"("stack": {"framing": {"type": "ppp-cobs", "zxe": true, "preemption": true},
       "fragments": {"type": "compact", "extended": true}, "compression": {"type": "lzs-dcp", "histories": 2}})",
    R"("stack": {"ppp": {"pfc": true, "acfc": true}, "fragments": {"type": "multilink", "size": 40},
       "compression": {"type": "deflate"}, "headers": {"type": "vj"}})",
    R"("stack": {"framing": {"fcs": "fcs-32"}, "compression": {"type": "stac"}})",
    R"("stack": {"compression": {"type": "ipcomp"}}, "link": {"cmux": {"option": "basic"}})",
    R"("stack": {"framing": {"type": "hdlc-bits"}, "compression": {"type": "lzs-dcp"}}, "link": {"protocol": "frame-relay"})",
};

live::Wishes wishes_of(size_t stack, bool is_far_end) {
  static const std::vector<scenario::Scenario> scenarios = [] {
    std::vector<scenario::Scenario> all;
    for (const std::string keys : peer_stacks) {
      all.push_back(scenario::parse(
          R"({"version": 1, "flows": [{"type": "icmp", "count": 6, "interval_ms": 100}], )" + keys +
              "}",
          "fuzz", faults::keys));
    }
    return all;
  }();
  std::vector<std::string> warnings;
  return {
      .scenario = live::live_scenario(scenarios[stack], is_far_end, 115200, 10, warnings),
      .is_far_end = is_far_end,
      .random = [number = is_far_end ? 1U : 2U]() mutable { return number = number * 69069 + 1; }};
}

// A fuzzer that changes a packet's size seldom mends its length too.
Bytes control_packet_of(ByteReader& steps, bool mends_length) {
  Bytes packet = to_bytes(steps.take(std::min<size_t>(steps.u8(), steps.remaining())));
  if (mends_length && packet.size() >= ppp::control_header_size) {
    packet[2] = 0;
    packet[3] = packet.size();
  }
  return packet;
}

void run_automaton(ByteReader steps) {
  using Kind = ppp::Automaton::Output::Kind;
  const live::Wishes wishes = wishes_of(1, false);
  live::LcpPolicy policy(wishes);
  ppp::Automaton automaton(true, policy);
  ppp::Automaton::Output request;
  int64_t now = 0;
  bool is_up = false;
  const auto check = [&](const ppp::Automaton::Outputs& outputs) {
    for (const ppp::Automaton::Output& output : outputs) {
      if (output.code == ppp::Code::configure_request) request = output;
      const ppp::ControlPacket packet{output.code, output.identifier, output.data};
      require(!packet.has_options() || read_options(packet),
              "the automaton sends malformed options");
      if (output.kind != Kind::up && output.kind != Kind::down) continue;
      require(std::exchange(is_up, output.kind == Kind::up) != is_up,
              "up and down do not alternate");
    }
    const ppp::State state = automaton.state();
    require(is_up == (state == ppp::State::opened), "the layer is up in another state than Opened");
    require(is_up == (automaton.acknowledged(Direction::sent) &&
                      automaton.acknowledged(Direction::received)),
            "Opened is not the state with both Acks");
    require(automaton.deadline().has_value() == (state >= ppp::State::closing && !is_up),
            "the Restart timer runs in the wrong state");
  };
  while (steps.remaining() > 0) {
    switch (const uint8_t action = steps.u8(); action % 8) {
      case 0: check(automaton.up(now)); break;
      case 1: check(automaton.down(now)); break;
      case 2: check(automaton.open(now)); break;
      case 3: check(automaton.close(now)); break;
      case 4: check(automaton.advance(now = automaton.deadline().value_or(now))); break;
      case 5:
        check(automaton.receive(
            make_control_packet(ppp::Code::configure_ack, request.identifier, request.data), now));
        break;
      default: check(automaton.receive(control_packet_of(steps, action % 8 == 6), now));
    }
  }
  for (unsigned timeouts = 0; automaton.deadline(); ++timeouts) {
    require(timeouts < 15, "the automaton does not give up");
    check(automaton.advance(automaton.deadline().value_or(0)));
  }
}

// The far end is a sound device, in whose name the fuzzer adds packets.
class FuzzedLink {
 public:
  FuzzedLink(size_t stack, uint8_t choices)
      : wishes_(wishes_of(stack, false)),
        near_({with_choices(wishes_, choices)}),
        far_({with_choices(wishes_of(stack, true), choices >> 2)}) {}

  void run(ByteReader steps) {
    constexpr uint16_t protocols[] = {0xC021, 0x8021, 0x8057, 0x80FD, 0xC023, 0xC223,
                                      0x0021, 0x0057, 0x002D, 0x002F, 0x003D, 0x00FD,
                                      0x00FB, 0x4021, 0x80FB, 0x0281};
    for (size_t count = 0; steps.remaining() > 0 && count < 200; ++count) {
      const uint8_t action = steps.u8();
      const uint16_t protocol = protocols[action >> 4];
      switch (action % 8) {
        case 0: exchange(0); break;
        case 1: exchange(2); break;
        case 2: now_ += (action >> 4) * 250ms; break;
        case 3: near_.receive(control_packet_of(steps, false), now_); break;
        case 4: inject({"", protocol, control_packet_of(steps, ppp::is_control(protocol))}); break;
        default: exchange(1);
      }
    }
    // The device falls silent.
    const live::Time limit = now_ + 200s;
    for (; !near_.has_ended() && now_ < limit; now_ += 2s) near_.advance(now_);
    require(near_.has_ended() || near_.has_been_up(), "a link that does not open does not end");
    require(near_.has_been_up() || !near_.failure().empty(),
            "a link that did not open is a success");
  }

 private:
  static live::Wishes with_choices(live::Wishes wishes, uint8_t choices) {
    const bool is_plain_ppp = wishes.setting(Direction::sent).is_ppp();
    wishes.adapts = is_plain_ppp && (choices & 1) != 0;
    wishes.credentials.password = "secret";
    if (is_plain_ppp && (choices & 2) != 0) {
      wishes.credentials.required = wishes.is_far_end ? ppp::protocol::chap : ppp::protocol::pap;
    }
    return wishes;
  }

  // The near end gets each frame so many times.
  void exchange(int copies) {
    now_ += 30ms;
    for (const Bytes& frame : near_.advance(now_)) far_.receive(frame, now_);
    for (const Bytes& frame : far_.advance(now_)) {
      for (int i = 0; i < copies; ++i) near_.receive(frame, now_);
    }
  }

  void inject(const transmit::Message& message) {
    if (message.information.empty()) return;
    transmit::Transmitter device({wishes_.scenario.link, near_.stacks().received});
    near_.receive(device.send(message, now_).line, now_);
  }

  live::Wishes wishes_;
  live::Peer near_;
  live::Peer far_;
  live::Time now_{};
};

}  // namespace

void peers(ByteView input) {
  ByteReader steps(input);
  const size_t stack = steps.u8() % (peer_stack_count + 1);
  if (stack == peer_stack_count) return run_automaton(steps);
  const uint8_t choices = steps.u8();
  FuzzedLink(stack, choices).run(steps);
}

}  // namespace lowlink::fuzz
