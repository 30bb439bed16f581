#include "generator/live/replay.h"

#include "generator/io/text/wording.h"
#include "generator/live/link_watch.h"
#include "generator/live/port_writer.h"

namespace lowlink::live {
namespace {

using Ending = ReplayTotals::Ending;

constexpr std::chrono::milliseconds tolerable_backlog(20);
// For the answer to LCP, where no time to listen was asked for.
constexpr std::chrono::milliseconds lcp_answer_time(200);

double milliseconds(Duration time) {
  return std::chrono::duration<double, std::milli>(time).count();
}

void add(Amount& amount, const Frame& frame) {
  ++amount.frames;
  amount.octets += frame.octets.size();
}

class Replay {
 public:
  Replay(const Playlist& playlist, const ReplayJob& job, const ReplayProgress& progress)
      : playlist_(playlist), job_(job), progress_(progress) {}

  ReplayTotals run() {
    plan();
    if (!keep_going()) return totals_;
    const Framing framing = framing_of_dissector(playlist_.dissector_name).value_or(Framing::hdlc);
    while (watches_.size() < job_.ports.size()) watches_.emplace_back(framing);
    const PortTap watch = [this](size_t port_index, ByteView octets, Direction direction) {
      watches_.at(port_index)
          .take(octets, direction, Clock::now().time_since_epoch() / Duration(1));
    };
    PortWriter writer(
        job_, playlist_.dissector_name, totals_, [this] { return keep_going(); }, watch);
    attempt([&] { send_all(writer); });
    attempt([&] { writer.finish(); });
    warn_of_unopened_links();
    const Amount whole = totals_.planned.value_or(begun_);
    totals_.not_sent = {whole.frames - std::min(whole.frames, totals_.sent.frames),
                        whole.octets - std::min(whole.octets, totals_.sent.octets)};
    if (totals_.ending == Ending::stopped && totals_.planned && totals_.not_sent.octets == 0) {
      totals_.ending = Ending::complete;
    }
    return totals_;
  }

 private:
  // The first failure is the one that is reported.
  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const Error& error) {
      if (totals_.ending != Ending::failed) totals_.failure = error.what();
      totals_.ending = Ending::failed;
    }
  }

  void warn_of_unopened_links() {
    for (size_t i = 0; i < watches_.size(); ++i) {
      if (const std::optional<std::string> warning = watches_[i].never_opened()) {
        totals_.warnings.push_back(watches_.size() == 1 ? *warning
                                                        : job_.ports[i] + ": " + *warning);
      }
    }
  }

  Duration linger() {
    if (job_.linger) return *job_.linger;
    if (!job_.record_path.empty()) return std::chrono::seconds(1);
    return std::ranges::any_of(watches_, &LinkWatch::awaits_answer) ? lcp_answer_time : Duration();
  }

  bool keep_going() {
    if (totals_.ending == Ending::complete && progress_ && !progress_(totals_)) {
      totals_.ending = Ending::stopped;
    }
    return totals_.ending == Ending::complete;
  }

  std::vector<std::string> play_chosen(const FrameHandler& handle) {
    return playlist_.play([&](const Frame& frame) {
      if (frame.number > job_.last_frame) return false;
      const bool chosen = frame.number >= job_.first_frame &&
                          (job_.ports.size() == 2 || frame.direction == job_.direction);
      return chosen ? handle(frame) : keep_going();
    });
  }

  Amount count(uint64_t most_frames, Schedule& schedule) {
    Amount amount;
    if (most_frames == 0) return amount;
    std::vector<std::string> warnings = play_chosen([&](const Frame& frame) {
      schedule.next(frame);
      add(amount, frame);
      return amount.frames < most_frames && keep_going();
    });
    if (totals_.warnings.empty()) totals_.warnings = std::move(warnings);
    return amount;
  }

  // A dry run finds what is wrong before anything is sent.
  void plan() {
    Schedule schedule(job_.timing, job_.settings.octet_time());
    const Amount pass = count(job_.limit.value_or(UINT64_MAX), schedule);
    if (totals_.ending != Ending::complete) return;
    if (pass.frames == 0) fail_as_empty();
    if (schedule.worst_backlog() > tolerable_backlog) {
      totals_.warnings.push_back(
          fmt::format("{} baud cannot carry this timing: frames will leave up to {:.0f} ms late. "
                      "Raise the baud rate, or lower the multiplier",
                      job_.settings.baud, milliseconds(schedule.worst_backlog())));
    }
    if (job_.loops == 0 && !job_.limit) return;
    const uint64_t frames = std::min(job_.limit.value_or(UINT64_MAX),
                                     job_.loops == 0 ? UINT64_MAX : job_.loops * pass.frames);
    totals_.planned = {
        frames, frames / pass.frames * pass.octets + count(frames % pass.frames, schedule).octets};
  }

  [[noreturn]] void fail_as_empty() const {
    const bool ranged = job_.first_frame > 1 || job_.last_frame < UINT64_MAX;
    fail("{} has no frame to send{}{}{}", playlist_.name, ranged ? " in that range" : "",
         job_.ports.size() == 2
             ? ""
             : fmt::format(" in the {} direction; try --direction {}", name_of(job_.direction),
                           name_of(opposite(job_.direction))),
         totals_.warnings.empty() ? "" : '\n' + totals_.warnings.front());
  }

  void send_all(PortWriter& writer) {
    Schedule schedule(job_.timing, job_.settings.octet_time());
    const uint64_t frames = totals_.planned ? totals_.planned->frames : UINT64_MAX;
    for (uint64_t before = UINT64_MAX; begun_.frames < frames && keep_going();
         schedule.start_again()) {
      if (std::exchange(before, begun_.frames) == begun_.frames)
        fail("{} changed while it was sent", playlist_.name);
      play_chosen([&](const Frame& frame) {
        return send(writer, frame, schedule.next(frame)) && begun_.frames < frames;
      });
    }
    if (!keep_going() || !writer.drain()) return;
    totals_.elapsed = Clock::now() - start_;
    try {
      writer.wait_until(Clock::now() + linger());
    } catch (const serial::LineError&) {
      // All was sent, and a peer may well hang up in answer.
      return;
    }
  }

  bool send(PortWriter& writer, const Frame& frame, Duration due) {
    if (begun_.frames == 0) start_ = Clock::now();
    if (!writer.wait_until(start_ + due)) return false;
    add(begun_, frame);
    totals_.elapsed = Clock::now() - start_;
    if (!job_.timing.topspeed) {
      total_lateness_ += totals_.elapsed - due;
      totals_.mean_lateness = total_lateness_ / begun_.frames;
      totals_.worst_lateness = std::max(totals_.worst_lateness, totals_.elapsed - due);
    }
    if (job_.ports.size() == 1) return writer.send(0, frame.octets);
    return writer.enqueue(frame.direction == Direction::received ? 1 : 0, frame.octets);
  }

  const Playlist& playlist_;
  const ReplayJob& job_;
  const ReplayProgress& progress_;
  ReplayTotals totals_;
  std::vector<LinkWatch> watches_;  // one a port
  Amount begun_;
  Clock::time_point start_;
  Duration total_lateness_{};
};

}  // namespace

std::vector<std::string> ReplayTotals::summary() const {
  std::vector<std::string> lines{
      fmt::format("Sent: {}, {} in {:.3f} s", counted(sent.frames, "frame"),
                  counted(sent.octets, "octet"), milliseconds(elapsed) / 1000),
      fmt::format("Not sent: {}, {}", counted(not_sent.frames, "frame"),
                  counted(not_sent.octets, "octet")),
      fmt::format("Received: {}", counted(octets_received, "octet"))};
  if (mean_lateness) {
    lines.push_back(fmt::format("Lateness: mean {:.3f} ms, worst {:.3f} ms",
                                milliseconds(*mean_lateness), milliseconds(worst_lateness)));
  }
  for (std::string& line : serial::summary_of(driver_errors)) lines.push_back(std::move(line));
  return lines;
}

ReplayTotals run_replay(const Playlist& playlist, const ReplayJob& job,
                        const ReplayProgress& keep_going) {
  check_recording(job);
  return Replay(playlist, job, keep_going).run();
}

}  // namespace lowlink::live
