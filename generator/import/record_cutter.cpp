#include "generator/import/record_cutter.h"

namespace lowlink::import {
namespace {

constexpr size_t longest_record = 4096;
// More than an octet takes at 1200 baud.
constexpr std::chrono::milliseconds pause(10);
constexpr size_t most_record_comments = 8;

}  // namespace

void RecordCutter::add(Entry entry) {
  // Without times, only the order of the records says what came first.
  const bool turn = !entry.time && !open_.empty() && open_.back().direction != entry.direction;
  const Time time = entry.time.value_or(last_time_);
  if (turn || std::chrono::abs(time - last_time_) > pause) flush();
  last_time_ = time;

  for (const uint8_t octet : entry.octets) {
    auto record = std::ranges::find(open_, entry.direction, &Entry::direction);
    if (record == open_.end()) record = open_.insert(record, Entry{{time, entry.direction}});
    for (; !entry.comments.empty(); entry.comments.erase(entry.comments.begin())) {
      if (record->comments.size() < most_record_comments)
        record->comments.push_back(entry.comments[0]);
    }
    const bool ends_frame =
        octet == delimiter_ && !record->octets.empty() && record->octets.back() != octet;
    record->octets.push_back(octet);
    if (ends_frame || record->octets.size() == longest_record) flush();
  }
}

// Both directions go together, to keep the records in order of time.
void RecordCutter::flush() {
  for (Entry& record : open_) {
    writer_.write({record.time.value_or(Time()), record.direction, record.octets,
                   std::move(record.comments)});
  }
  open_.clear();
}

}  // namespace lowlink::import
