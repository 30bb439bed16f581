// Sections are those of RFC 1661.

#include "core/ppp/automaton.h"

#include <utility>

#include "core/base/byte_reader.h"
#include "core/ppp/protocol.h"

namespace lowlink::ppp {
namespace {

using Output = Automaton::Output;

constexpr size_t magic_number_size = 4;

Output packet_to_send(Code code, uint8_t identifier, Bytes data = {}) {
  return {Output::Kind::send, code, identifier, std::move(data)};
}

// Section 5.4: a Configure-Reject lists options of the request, unchanged and in their order.
bool is_subset(const std::vector<Option>& rejected, ByteView request) {
  const std::vector<Option> asked = options_in(request);
  auto next = asked.begin();
  for (const Option& option : rejected) {
    next = std::find_if(next, asked.end(), [&option](const Option& other) {
      return other.type == option.type && std::ranges::equal(other.value, option.value);
    });
    if (next == asked.end()) return false;
    ++next;
  }
  return true;
}

}  // namespace

Automaton::Outputs Automaton::up(int64_t now) {
  if (state_ <= State::starting) {
    requests_ = naks_ = 0;
    policy_is_stale_ = true;
  }
  return handle(Event::up, now);
}

Automaton::Outputs Automaton::open(int64_t now) {
  if (state_ == State::closed) requests_ = naks_ = 0;
  return handle(Event::open, now);
}

void Automaton::listen() {
  if (state_ != State::closed) return;
  state_ = State::stopped;
  requests_ = naks_ = 0;
}

Automaton::Outputs Automaton::advance(int64_t now) {
  if (!deadline_ || now < *deadline_) return {};
  return handle(restart_count_ > 0 ? Event::timeout : Event::last_timeout, now);
}

Automaton::Outputs Automaton::receive(ByteView information, int64_t now) {
  const std::optional<ControlPacket> packet = read_control_packet(information);
  if (!packet || (packet->has_options() && !read_options(*packet))) return {};
  if (packet->code == Code::configure_request) return receive_request(*packet, now);
  return packet->has_options() ? receive_answer(*packet, now) : receive_other(*packet, now);
}

Automaton::Outputs Automaton::receive_request(const ControlPacket& request, int64_t now) {
  if (state_ != State::stopped && state_ < State::request_sent) {
    return handle(Event::good_request, now, {.identifier = request.identifier});
  }
  const std::vector<Option> options = options_in(request.data);
  refresh_policy();
  policy_->follow(options);

  Outputs outputs;
  // Section 4.3, the restart option: Down and Up send a request that has changed.
  if (is_negotiating(state_) && request_ && policy_->request() != request_->data) {
    handle(Event::down, now);
    outputs = handle(Event::up, now);
  }
  Output answer = answer_to(request, options);
  const bool is_good = answer.code == Code::configure_ack;
  for (Output& output : handle(is_good ? Event::good_request : Event::bad_request, now, answer)) {
    outputs.push_back(std::move(output));
  }
  return outputs;
}

// Sections 5.2 to 5.4. Past Max-Failure a Nak becomes a Reject, and nothing is prompted (4.6).
Output Automaton::answer_to(const ControlPacket& request, const std::vector<Option>& options) {
  const Review review = policy_->review(options, naks_);
  const bool may_nak = naks_ < limits_.max_failure;
  Bytes rejected;
  Bytes suggested;
  for (size_t i = 0; i < options.size(); ++i) {
    const Verdict& verdict = review.verdicts.at(i);
    if (verdict.code == Code::configure_nak && may_nak) {
      append(suggested, verdict.instead);
    } else if (verdict.code != Code::configure_ack) {
      append_option(rejected, options[i].type, options[i].value);
    }
  }
  if (may_nak) append(suggested, review.prompts);
  if (!rejected.empty())
    return packet_to_send(Code::configure_reject, request.identifier, rejected);
  if (!suggested.empty()) return packet_to_send(Code::configure_nak, request.identifier, suggested);
  return packet_to_send(Code::configure_ack, request.identifier, to_bytes(request.data));
}

bool Automaton::is_valid(const ControlPacket& answer, const std::vector<Option>& options) const {
  if (!request_ || answer.identifier != request_->identifier || answer.code == answer_)
    return false;
  if (answer.code == Code::configure_ack) return std::ranges::equal(answer.data, request_->data);
  return answer.code == Code::configure_nak || is_subset(options, request_->data);
}

Automaton::Outputs Automaton::receive_answer(const ControlPacket& answer, int64_t now) {
  const bool is_ack = answer.code == Code::configure_ack;
  if (state_ >= State::request_sent) {
    const std::vector<Option> options = options_in(answer.data);
    if (!is_valid(answer, options)) return {};
    answer_ = answer.code;
    refresh_policy();
    if (is_ack) acks_.received = to_bytes(answer.data);
    if (answer.code == Code::configure_nak) policy_->take_nak(options);
    if (answer.code == Code::configure_reject) policy_->take_reject(options);
  }
  return handle(is_ack ? Event::ack : Event::nak_or_reject, now, {.identifier = answer.identifier});
}

// Sections 5.5 to 5.9.
Automaton::Outputs Automaton::receive_other(const ControlPacket& packet, int64_t now) {
  const auto reject = [&](bool is_catastrophic) {
    return handle(is_catastrophic ? Event::catastrophic_reject : Event::permitted_reject, now);
  };
  const Code last_code = is_lcp_ ? Code::discard_request : Code::code_reject;
  if (packet.code < Code::configure_request || packet.code > last_code) {
    return handle(Event::unknown_code, now,
                  {.data = make_control_packet(packet.code, packet.identifier, packet.data)});
  }
  ByteReader data(packet.data);
  switch (packet.code) {
    case Code::terminate_request:
      return handle(Event::terminate_request, now, {.identifier = packet.identifier});
    case Code::terminate_ack: return handle(Event::terminate_ack, now);
    case Code::code_reject: {
      const ControlPacket rejected{Code{data.u8()}};
      return data.ok() ? reject(rejected.uses_defaults()) : Outputs{};
    }
    case Code::protocol_reject:
      return state_ == State::opened ? reject(data.u16() == protocol::lcp) : Outputs{};
    case Code::echo_request: {
      data.take(magic_number_size);
      Output reply{.identifier = packet.identifier};
      append_big_endian(reply.data, policy_->magic_number(), magic_number_size);
      append(reply.data, data.rest());
      return data.ok() ? handle(Event::echo_or_discard, now, reply) : Outputs{};
    }
    default: return {};  // RXR of an Echo-Reply or a Discard-Request has no action
  }
}

Automaton::Outputs Automaton::handle(Event event, int64_t now, const Output& reply) {
  using namespace action;
  using Kind = Output::Kind;
  const std::optional<Transition> step = transition(state_, event);
  if (!step) return {};
  if (step->has(scr) && requests_ >= limits_.max_requests()) {
    ending_ = Ending::not_converging;
    return handle(Event::close, now);
  }
  note_ending(event, *step);

  Outputs outputs;
  const auto send_timed = [&](Output packet) {
    outputs.push_back(std::move(packet));
    restart_count_ -= std::min(restart_count_, 1U);
    deadline_ = now + limits_.restart_time;
  };
  if (step->has(tld)) outputs.push_back({Kind::down});
  if (step->has(irc))
    restart_count_ = step->has(str) ? limits_.max_terminate : limits_.max_configure;
  if (step->has(zrc)) {
    restart_count_ = 0;
    deadline_ = now + limits_.restart_time;
  }
  if (step->has(scr)) send_timed(next_request());
  if (step->has(str)) send_timed(packet_to_send(Code::terminate_request, ++identifier_));
  if (step->has(sca)) {
    acks_.sent = reply.data;
    naks_ = 0;
  }
  if (step->has(scn) && reply.code == Code::configure_nak) ++naks_;
  if (step->has(sca | scn)) outputs.push_back(reply);
  if (step->has(sta)) outputs.push_back(packet_to_send(Code::terminate_ack, reply.identifier));
  if (step->has(scj))
    outputs.push_back(packet_to_send(Code::code_reject, ++identifier_, reply.data));
  if (step->has(ser))
    outputs.push_back(packet_to_send(Code::echo_reply, reply.identifier, reply.data));
  if (step->has(tlu)) {
    outputs.push_back({Kind::up});
    requests_ = 0;
  }
  if (step->has(tls)) outputs.push_back({Kind::started});
  if (step->has(tlf)) outputs.push_back({Kind::finished});
  if (step->has(tlu | tlf)) policy_is_stale_ = true;

  state_ = step->next;
  if (state_ < State::closing || state_ == State::opened) deadline_.reset();
  if (state_ < State::request_sent) request_.reset();
  if (state_ < State::ack_sent) acks_.sent.reset();
  if (state_ != State::ack_received && state_ != State::opened) acks_.received.reset();
  return outputs;
}

void Automaton::note_ending(Event event, const Transition& step) {
  if (step.next >= State::request_sent) {
    ending_ = Ending::none;
  } else if (state_ >= State::request_sent) {
    if (event == Event::last_timeout) ending_ = Ending::no_answer;
    if (event == Event::catastrophic_reject) ending_ = Ending::rejected;
    if (event == Event::terminate_request) ending_ = Ending::terminated;
  }
}

// Section 5.1. A retransmission keeps its identifier, so that a slow peer's answer still counts.
Output Automaton::next_request() {
  refresh_policy();
  Bytes options = policy_->request();
  const bool is_retransmission = request_ && !answer_ && request_->data == options;
  if (!is_retransmission) {
    request_ = packet_to_send(Code::configure_request,
                              policy_->numbers_requests() ? ++identifier_ : 0, std::move(options));
  }
  answer_.reset();
  ++requests_;
  return request_.value();
}

// Not before the next negotiation starts, since the policy speaks for the open link until then.
void Automaton::refresh_policy() {
  if (std::exchange(policy_is_stale_, false)) policy_->reset();
}

}  // namespace lowlink::ppp
