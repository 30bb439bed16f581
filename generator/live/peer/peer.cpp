#include "generator/live/peer/peer.h"

#include <fmt/core.h>

#include "generator/io/error.h"

namespace lowlink::live {
namespace {

// How long a stop, or the multiplexer's close-down, waits for its answer.
constexpr Time parting_time = std::chrono::seconds(1);

// The commands up to AT+CMUX go before the multiplexer, and the rest on the link's channel.
std::vector<std::string> commands_for(const PeerSettings& settings, bool inside_multiplexer) {
  const std::vector<std::string>& all = settings.chat;
  auto first_inside = all.end();
  if (settings.wishes.setting(Direction::sent).has_cmux()) {
    const auto starts = std::ranges::find_if(all, [](const std::string& command) {
      return command.find("+CMUX=") != std::string::npos ||
             command.find("+cmux=") != std::string::npos;
    });
    first_inside = starts == all.end() ? all.begin() : starts + 1;
  }
  if (inside_multiplexer) return {first_inside, all.end()};
  return {all.begin(), first_inside};
}

}  // namespace

Peer::Peer(PeerSettings settings)
    : settings_(std::move(settings)),
      line_chat_(commands_for(settings_, false)),
      channel_chat_(commands_for(settings_, true)) {
  const Wishes& wishes = settings_.wishes;
  if (wishes.setting(Direction::sent).has_cmux()) mux_.emplace(wishes, link_.outbox());
}

// A stage may end in the middle of the octets, and the rest is then the next one's.
void Peer::receive(ByteView octets, Time now) {
  run_stages(now);
  octets = line_chat_.receive(octets);
  run_stages(now);
  Bytes channel;
  if (mux_ && line_chat_.is_done()) {
    Findings findings;
    channel = mux_->receive(octets, now, findings);
    link_.totals.count(findings);
    // What came before a DISC is read before the link learns of that.
    if (stage_ < Stage::link) run_stages(now);
    octets = channel_chat_.receive(channel);
    if (stage_ < Stage::link) run_stages(now);
  }
  if (stage_ != Stage::link && stage_ != Stage::terminating) return;
  // Before the link or a call is there, it may be left over from an earlier one.
  if (has_been_up_ || !settings_.chat.empty()) carrier_.receive(octets);
  link_.receive(octets, [this] {
    if (stage_ == Stage::link && has_line()) follow_link();
  });
}

std::vector<Bytes> Peer::advance(Time now) {
  run_stages(now);
  if (stage_ == Stage::link) link_.resets().advance(now);
  if (may_send_traffic() && !link_.outbox().next_start()) {
    try {
      link_.traffic().send(now);
    } catch (const Error& error) {
      end(error.what());
    }
  }
  if (is_up_ && !settings_.stays() && link_.traffic().is_finished(now, settings_.linger)) end("");
  return link_.outbox().take_due(now);
}

bool Peer::may_send_traffic() const {
  return is_up_ && !link_.negotiator().is_starting_compression() && !(mux_ && mux_->is_paused());
}

std::optional<Time> Peer::next_frame() const {
  const std::optional<Time> waiting = link_.outbox().next_start();
  return waiting || !may_send_traffic() ? waiting : link_.traffic().next_frame();
}

Time Peer::parting_deadline() const {
  return std::max(now_, link_.outbox().transmitter.free_at()) + parting_time;
}

void Peer::enter(Stage stage) {
  stage_ = stage;
  deadline_ = stage == Stage::closing_multiplexer ? parting_deadline() : now_ + settings_.timeout;
  if (stage == Stage::ended) link_.count_faults();
}

void Peer::run_stages(Time now) {
  link_.set_time(now_ = now);
  for (Stage before = Stage::ended; std::exchange(before, stage_) != stage_;) run_stage();
}

void Peer::run_stage() {
  Negotiator& negotiator = link_.negotiator();
  const auto is_flushed = [this] { return !link_.outbox().next_start(); };
  switch (stage_) {
    case Stage::chat: return run_chat(line_chat_, Stage::multiplexer);
    case Stage::multiplexer:
      if (!mux_ || mux_->is_open()) return enter(Stage::channel_chat);
      mux_->advance(now_);
      if (!mux_->failure().empty()) return end(mux_->failure());
      if (is_late()) end("the multiplexer did not open in time");
      return;
    case Stage::channel_chat: return run_chat(channel_chat_, Stage::link);
    case Stage::link:
      if (carrier_.is_lost() && settings_.wishes.setting(Direction::sent).is_ppp()) {
        negotiator.hang_up(now_.count());
        return end("the modem said NO CARRIER");
      }
      if (has_line()) negotiator.advance(now_.count());
      return follow_link();
    case Stage::terminating:
      negotiator.advance(now_.count());
      if (!is_late() && !(negotiator.is_at_rest() && is_flushed())) return;
      if (mux_) mux_->close(now_);
      return enter(Stage::closing_multiplexer);
    case Stage::closing_multiplexer:
      if (is_late() || !mux_ || (!mux_->is_closing() && is_flushed())) enter(Stage::ended);
      return;
    case Stage::ended: return;
  }
}

void Peer::run_chat(Chat& chat, Stage next) {
  if (const auto command = chat.take_command()) {
    transmit::Transmitter& transmitter = link_.outbox().transmitter;
    link_.outbox().add(stage_ == Stage::chat ? transmitter.send_outside_multiplexer(*command, now_)
                                             : transmitter.send_unframed(*command, now_));
    deadline_ = now_ + settings_.timeout;
  }
  if (chat.is_done()) return enter(next);
  if (!chat.failure().empty()) return end(chat.failure());
  if (is_late()) end(fmt::format("the modem did not answer {} in time", chat.command_name()));
}

std::optional<std::string> Peer::link_ending() {
  Negotiator& negotiator = link_.negotiator();
  std::optional<std::string> ending = negotiator.take_ending();
  if (!has_line()) {
    negotiator.hang_up(now_.count());
    if (!ending && (is_up_ || !has_been_up_))
      ending = "the device closed the multiplexer's channel";
  }
  if (!mux_ || !mux_->is_paused() || !is_up_) last_unpaused_ = now_;
  if (now_ - last_unpaused_ > settings_.timeout) ending = "the device keeps its channel paused";
  return ending || !is_late() ? ending : negotiator.why_late();
}

void Peer::follow_link() {
  Negotiator& negotiator = link_.negotiator();
  if (const std::optional<std::string> ending = link_ending()) {
    if (has_been_up_) link_.tell("The link is down: " + *ending);
    if (!has_been_up_ || !settings_.stays())
      return end(link_.traffic().is_all_sent() ? "" : *ending);
    is_up_ = false;
    deadline_ = Time::max();
    link_.traffic().drop_replies();
    negotiator.listen_again(now_.count());
  } else if (negotiator.is_up() && !is_up_) {
    is_up_ = has_been_up_ = true;
    deadline_ = Time::max();
    link_.open_traffic();
  } else if (!negotiator.is_up() && is_up_) {
    is_up_ = false;
    deadline_ = now_ + settings_.timeout;
    link_.tell("The link is negotiating again");
  }
}

void Peer::end(std::string failure) {
  if (stage_ >= Stage::terminating) return;
  failure_ = std::move(failure);
  is_up_ = false;
  link_.negotiator().close(now_.count());
  enter(Stage::terminating);
}

void Peer::stop(Time now) {
  link_.set_time(now_ = now);
  if (stage_ < Stage::terminating) link_.outbox().drop_waiting();
  end(link_.traffic().is_all_sent() ? "" : "interrupted");
  deadline_ = std::min(deadline_, parting_deadline());
}

// A device may well hang up once the link has ended.
void Peer::abort(const std::string& why) {
  const bool has_parted =
      stage_ >= Stage::terminating || (!is_up_ && link_.traffic().is_all_sent());
  if (!has_parted) failure_ = why;
  is_up_ = false;
  if (stage_ != Stage::ended) enter(Stage::ended);
}

}  // namespace lowlink::live
