#include "generator/link/recorder.h"

#include <fmt/core.h>

#include <utility>

namespace lowlink::link {

Recorder::Recorder(const scenario::Scenario& scenario, const Sinks& sinks)
    : scenario_(scenario),
      sinks_(sinks),
      observer_(scenario),
      random_(scenario.seed, traffic::Random::Use::reads, 0) {}

void Recorder::add(Entry entry) {
  const Frame& frame = entry.frame;
  Side& side = sides_[frame.direction];
  const bool on_line = scenario_.capture.link_type == scenario::Capture::LinkType::line;
  const bool in_reads = on_line && scenario_.capture.read_size && !entry.in_one_record;
  if (!in_reads || frame.lost || frame.start > side.open.time) close(side);

  if (frame.lost || (!on_line && !entry.complete)) {
    // What it would have told goes with the direction's next record.
    side.open.outcome.add(std::move(entry.outcome));
  } else if (in_reads) {
    cut_into_reads(side, entry);
    if (entry.ends_read) close(side);
  } else {
    const ByteView bare = ByteView(frame.content).first(frame.content.size() - frame.check_size);
    side.open.octets = on_line ? frame.line : to_bytes(bare);
    side.open.time = frame.end;
    side.open.last_frame = entry.number;
    side.open.outcome.add(std::move(entry.outcome));
    close(side);
  }
}

void Recorder::cut_into_reads(Side& side, Entry& entry) {
  const Frame& frame = entry.frame;
  const size_t largest = scenario_.capture.read_size.value_or(1);
  for (size_t offset = 0; offset < frame.line.size();) {
    if (side.open.octets.empty()) {
      side.room = scenario_.capture.random_reads ? 1 + random_.below(largest) : largest;
    }
    const size_t length = std::min(side.room, frame.line.size() - offset);
    append(side.open.octets, ByteView(frame.line).subspan(offset, length));
    if (offset <= entry.closing && entry.closing < offset + length) {
      side.open.outcome.add(std::exchange(entry.outcome, {}));
    }
    offset += length;
    side.room -= length;
    side.open.time = frame.start + (frame.end - frame.start) * offset / frame.line.size();
    side.open.last_frame = entry.number;
    if (side.room == 0) close(side);
  }
}

void Recorder::close(Side& side) {
  if (!side.open.octets.empty()) side.closed.push_back(std::exchange(side.open, {}));
}

Time Recorder::capture_time(Direction direction, const Read& read) const {
  return read.time + (direction == Direction::received ? scenario_.link.delay : Time{});
}

void Recorder::release(Time now) {
  for (const Direction direction : both_directions) {
    if (sides_[direction].open.time < now) close(sides_[direction]);
  }
  while (true) {
    std::optional<Direction> first;
    Time earliest = now;
    for (const Direction direction : both_directions) {
      const auto& closed = sides_[direction].closed;
      if (closed.empty() || capture_time(direction, closed.front()) >= earliest) continue;
      first = direction;
      earliest = capture_time(direction, closed.front());
    }
    if (!first) return;
    write(*first, sides_[*first].closed.front());
    sides_[*first].closed.pop_front();
  }
}

void Recorder::write(Direction direction, Read& read) {
  const bool skipped = skipped_ < scenario_.capture.skip;
  const bool cut = read.octets.size() > scenario_.capture.snapshot_length.value_or(SIZE_MAX);
  if (skipped || cut) observer_.miss(direction, read.last_frame);
  if (skipped) {
    ++skipped_;
    return;
  }

  ++written_;
  sides_[direction].offset += read.octets.size();
  capture::Record record{epoch + capture_time(direction, read), direction, read.octets};
  for (const std::string& id : read.outcome.faults) {
    record.comments.push_back(fmt::format("fault {}: {}", id, faults::find_fault(id)->summary));
  }
  if (sinks_.record) sinks_.record(record);
  if (!sinks_.expectation) return;

  expect::Expectation expectation = observer_.observe(direction, std::move(read.outcome), cut);
  expectation.frame = written_;
  expectation.offset = sides_[direction].offset;
  if (!expectation.faults.empty() || !expectation.packets.empty() ||
      !expectation.verdict.says_nothing()) {
    sinks_.expectation(expectation);
  }
}

}  // namespace lowlink::link
