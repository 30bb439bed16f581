#include "generator/live/connect.h"

#include <sys/random.h>

#include "generator/io/text/wording.h"
#include "generator/live/peer/live_scenario.h"
#include "generator/live/peer/peer.h"
#include "generator/live/peer/transcript.h"
#include "generator/live/port_writer.h"

namespace lowlink::live {
namespace {

uint32_t unpredictable_number() {
  uint32_t number = 0;
  if (getentropy(&number, sizeof number) != 0) fail_with_errno("get", "random numbers");
  return number;
}

PeerSettings peer_settings_of(const ConnectJob& job, std::vector<std::string>& warnings) {
  PeerSettings settings = job.peer;
  Wishes& wishes = settings.wishes;
  wishes.adapts = !job.scenario;
  wishes.has_xon_xoff = job.settings.flow_control == serial::FlowControl::xon_xoff;
  wishes.random = unpredictable_number;
  wishes.scenario =
      live_scenario(job.scenario.value_or(scenario_for_answering()), wishes.is_far_end,
                    job.settings.baud, job.settings.bits_per_octet(), warnings);

  const scenario::Setting sent = wishes.setting(Direction::sent);
  if (wishes.has_xon_xoff && (!sent.has(Framing::hdlc) || !sent.reverse().has(Framing::hdlc))) {
    fail<UsageError>("--flow xon-xoff needs the framing hdlc, which can escape those two octets");
  }
  if (wishes.credentials.required && !(sent.is_ppp() && sent.link.negotiate)) {
    fail<UsageError>("--require needs a PPP link that negotiates");
  }
  if (wishes.credentials.password && !job.record_path.empty()) {
    warnings.push_back(fmt::format(
        "{} will hold the password: in clear under PAP, and open to guessing under CHAP",
        job.record_path));
  }
  return settings;
}

class Connection {
 public:
  Connection(const ConnectJob& job, const std::function<void(const Notice&)>& on_notice,
             const std::function<bool()>& keep_going)
      : job_(job), on_notice_(on_notice), keep_going_(keep_going) {}

  ConnectTotals run() {
    PortWriter writer(job_, dissector_name_, totals_, std::bind_front(&Connection::may_wait, this),
                      std::bind_front(&Connection::tap, this));
    start_ = Clock::now();
    try {
      // What the modem said earlier is no answer to the first command.
      if (!job_.peer.chat.empty() && writer.wait_until(Clock::now() + longest_wait)) input_.clear();
      while (!peer_.has_ended()) step(writer);
      writer.drain();
    } catch (const Error& error) {
      take_input();
      peer_.abort(error.what());
    }
    totals_.failure = peer_.failure();
    try {
      writer.finish();
    } catch (const Error& error) {
      if (totals_.failure.empty()) totals_.failure = error.what();
    }
    report();
    totals_.link = peer_.totals();
    totals_.has_opened = peer_.has_been_up();
    if (!totals_.has_opened && totals_.sent.octets + totals_.octets_received > 0) {
      totals_.account = as_text(transcript_.explain(job_.ports.at(0)));
    }
    return totals_;
  }

 private:
  Time now() const { return Clock::now() - start_; }

  // A stop must not cut the Terminate-Request off, and yet a stalled port must not hold it up.
  bool may_wait() {
    if (!stopped_at_ && !keep_going_()) stopped_at_ = Clock::now();
    if (!stopped_at_) return true;
    const bool has_sent = line_free_ != Clock::time_point();
    return has_sent && Clock::now() < std::max(*stopped_at_, line_free_) + std::chrono::seconds(1);
  }

  void tap(ByteView octets, Direction direction) {
    if (!peer_.has_been_up()) transcript_.add(octets, direction, Clock::now().time_since_epoch());
    if (direction == Direction::received) append(input_, octets);
  }

  void take_input() {
    if (!input_.empty()) peer_.receive(std::exchange(input_, {}), now());
  }

  void step(PortWriter& writer) {
    may_wait();
    if (stopped_at_) peer_.stop(now());
    take_input();
    for (const Bytes& frame : peer_.advance(now())) {
      line_free_ =
          std::max(line_free_, Clock::now()) + job_.settings.octet_time() * std::ssize(frame);
      if (!writer.send(0, frame)) return peer_.abort("interrupted");
    }
    report();
    if (!input_.empty() || peer_.has_ended()) return;
    writer.listen(start_ + peer_.next_frame().value_or(now() + longest_wait));
  }

  void report() {
    for (; warned_ < totals_.warnings.size(); ++warned_)
      on_notice_({totals_.warnings[warned_], true});
    for (const Notice& notice : peer_.take_notices()) on_notice_(notice);
  }

  const ConnectJob& job_;
  const std::function<void(const Notice&)>& on_notice_;
  const std::function<bool()>& keep_going_;
  ConnectTotals totals_;
  Peer peer_{peer_settings_of(job_, totals_.warnings)};
  const std::string dissector_name_ = info_of(peer_.stacks().sent.framing.type).dissector;
  Transcript transcript_{dissector_name_};
  Clock::time_point start_;      // of the link, once the port is ready
  Clock::time_point line_free_;  // by the baud rate
  std::optional<Clock::time_point> stopped_at_;
  Bytes input_;  // that the peer has not had yet
  size_t warned_ = 0;
};

}  // namespace

std::vector<std::string> ConnectTotals::summary() const {
  std::vector<std::string> lines = has_opened ? link.summary() : std::vector<std::string>();
  lines.push_back(fmt::format("Line: {} sent, {} received", counted(sent.octets, "octet"),
                              counted(octets_received, "octet")));
  for (std::string& line : serial::summary_of(driver_errors)) lines.push_back(std::move(line));
  return lines;
}

ConnectTotals run_connect(const ConnectJob& job,
                          const std::function<void(const Notice&)>& on_notice,
                          const std::function<bool()>& keep_going) {
  return Connection(job, on_notice, keep_going).run();
}

}  // namespace lowlink::live
