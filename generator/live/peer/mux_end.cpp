// Sections are those of TS 27.010.

#include "generator/live/peer/mux_end.h"

#include <fmt/core.h>

#include <utility>

#include "core/cmux/cmux_messages.h"

namespace lowlink::live {

using cmux::control_channel;
using cmux::FrameType;
using cmux::MessageType;

MuxEnd::MuxEnd(const Wishes& wishes, Outbox& outbox)
    : wishes_(wishes),
      outbox_(outbox),
      channel_(wishes.scenario.link.cmux.channel),
      deframer_(wishes.scenario.link.cmux.option() == cmux::Option::basic
                    ? cmux::make_basic_deframer()
                    : cmux::make_advanced_deframer()) {
  deframer_->lose_step();  // the end of the modem's OK may come first
}

void MuxEnd::send(uint8_t channel, FrameType type, Time now) {
  if (!outbox_.is_full())
    outbox_.add(outbox_.transmitter.send(cmux::OutgoingFrame{channel, type}, now));
}

void MuxEnd::send_message(MessageType type, bool is_command, ByteView value, Time now) {
  const cmux::OutgoingFrame frame{.information = cmux::make_message(type, is_command, value)};
  if (!outbox_.is_full()) outbox_.add(outbox_.transmitter.send(frame, now));
}

void MuxEnd::advance(Time now) {
  if (wishes_.is_far_end || is_open() || is_closing_ || !failure_.empty() || now < next_try_)
    return;
  if (tries_++ == wishes_.limits.max_configure) {
    failure_ =
        fmt::format("the device does not answer the SABM for CMUX channel {}", next_to_open());
    return;
  }
  send(next_to_open(), FrameType::sabm, now);
  next_try_ = now + Time(wishes_.limits.restart_time);
}

// Section 5.8.2.
void MuxEnd::close(Time now) {
  if (wishes_.is_far_end || !open_[control_channel]) return;
  is_closing_ = true;
  if (open_[channel_]) send(channel_, FrameType::disc, now);
  send_message(MessageType::close_down, true, {}, now);
}

Bytes MuxEnd::receive(ByteView octets, Time now, Findings& findings) {
  using Kind = cmux::Cut::Kind;
  append(pending_, octets);
  Bytes data;
  size_t taken = 0;
  while (taken < pending_.size()) {
    const cmux::Cut cut = deframer_->next(ByteView(pending_).subspan(taken));
    if (cut.kind == Kind::wait) break;
    if (cut.kind == Kind::frame) take_frame(cut.frame, now, data, findings);
    if (cut.kind == Kind::foreign) deframer_->lose_step();
    taken = cut.kind == Kind::foreign ? pending_.size() : taken + cut.length;
  }
  pending_.erase(pending_.begin(), pending_.begin() + static_cast<ptrdiff_t>(taken));
  return data;
}

void MuxEnd::take_frame(const cmux::ReceivedFrame& frame, Time now, Bytes& data,
                        Findings& findings) {
  findings.insert(findings.end(), frame.findings.begin(), frame.findings.end());
  if (!frame.header || !frame.findings.empty()) return;
  const cmux::Header& header = *frame.header;
  const uint8_t channel = header.channel();
  const ByteView octets = frame.octets;
  const bool is_awaited =
      !wishes_.is_far_end && !is_open() && !is_closing_ && channel == next_to_open();

  switch (header.type()) {
    case FrameType::sabm: send(channel, FrameType::ua, now); return note_open(channel, now);
    case FrameType::ua:
      if (is_awaited) note_open(channel, now);
      return;
    case FrameType::dm:
      if (is_awaited) failure_ = fmt::format("the device refuses CMUX channel {}", channel);
      return;
    case FrameType::disc:
      send(channel, open_[channel] ? FrameType::ua : FrameType::dm, now);
      open_[channel] = false;
      if (channel == control_channel) open_ = {};
      return;
    default: break;
  }
  if (channel == channel_)
    append(data, octets.subspan(header.information.offset, header.information.length));
  if (channel != control_channel) return;
  for (const cmux::Message& message : cmux::read_messages(octets, header.information, findings)) {
    if (message.is_command && message.is_well_formed) {
      take_command(message.type, octets.subspan(message.value.offset, message.value.length), now);
    }
    if (message.type == MessageType::close_down) {
      open_ = {};
      is_closing_ = false;
    }
  }
}

// Section 5.4.6.3.7: each end sends its signals before any data, in the basic option only.
void MuxEnd::note_open(uint8_t channel, Time now) {
  using namespace cmux::v24;
  if (std::exchange(open_[channel], true)) return;
  tries_ = 0;
  next_try_ = now;
  is_stopped_ = is_channel_stopped_ = false;
  if (channel != channel_ || wishes_.scenario.link.cmux.option() != cmux::Option::basic) return;
  send_message(
      MessageType::modem_status, true,
      cmux::modem_status_value(channel, ready_to_communicate | ready_to_receive | data_valid), now);
}

// Section 5.4.6.2: a response repeats its command's value.
void MuxEnd::take_command(MessageType type, ByteView value, Time now) {
  switch (type) {
    case MessageType::flow_control_on:
    case MessageType::flow_control_off: is_stopped_ = type == MessageType::flow_control_off; break;
    case MessageType::modem_status:
      if (value.size() >= 2 && value[0] >> 2 == channel_) {
        is_channel_stopped_ = (value[1] & cmux::v24::flow_control) != 0;
      }
      break;
    case MessageType::test:
    case MessageType::close_down:
    case MessageType::line_status:
    case MessageType::parameter_negotiation: break;
    default: {
      const Bytes refused{static_cast<uint8_t>(static_cast<uint8_t>(type) | cmux::command_bit)};
      return send_message(MessageType::not_supported, false, refused, now);
    }
  }
  send_message(type, false, value, now);
}

}  // namespace lowlink::live
