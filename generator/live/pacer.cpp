#include "generator/live/pacer.h"

#include <algorithm>
#include <numeric>

namespace lowlink::live {
namespace {

constexpr std::chrono::milliseconds pacing_lead(50);
// A USB transfer counts as queued until all of it has gone. With several under way, the line does
// not run dry when one ends.
constexpr size_t portions_in_lead = 4;
constexpr size_t cdc_acm_buffers = 16;

}  // namespace

Pacer::Pacer(std::chrono::nanoseconds octet_time, bool overcounts)
    : octet_time_(octet_time),
      portion_(octet_time.count() == 0
                   ? SIZE_MAX
                   : std::max<size_t>(1, pacing_lead / octet_time / portions_in_lead)),
      overcounts_(overcounts) {}

std::chrono::nanoseconds Pacer::time_of(size_t octets) const {
  return octet_time_ * static_cast<int64_t>(octets);
}

void Pacer::note_write(size_t octets, Time now) {
  if (octets == 0) return;
  line_free_ = std::max(line_free_, now) + time_of(octets);
  writes_.push_front(octets);
  if (writes_.size() > cdc_acm_buffers) writes_.pop_back();
}

void Pacer::note_queue(size_t count, Time now) {
  queued_ = overcounts_ ? octets_in_buffers(count) : count;
  if (queued_ > 0) line_free_ = std::max(line_free_, now + time_of(queued_));
}

// Every count is a multiple of the buffer's size. Each write starts a buffer, and they empty in
// order, so the busy ones hold the latest writes.
size_t Pacer::octets_in_buffers(size_t count) {
  buffer_size_ = std::gcd(buffer_size_, count);
  size_t octets = 0;
  for (const size_t write : writes_) {
    if (count == 0) break;
    const size_t padding = (buffer_size_ - write % buffer_size_) % buffer_size_;
    const size_t busy = std::min(count, write + padding);
    octets += busy - padding;
    count -= busy;
  }
  return octets;
}

size_t Pacer::room(Time now) const {
  return now >= next_room() ? portion_ : 0;
}

Pacer::Time Pacer::next_room() const {
  if (octet_time_.count() == 0) return {};
  return line_free_ - time_of(portion_ * (portions_in_lead - 1));
}

}  // namespace lowlink::live
