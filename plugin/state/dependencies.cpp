#include "plugin/state/dependencies.h"

#include <algorithm>
#include <utility>

#include "plugin/state/visit.h"

namespace lowlink::plugin {
namespace {

struct Dependency {
  uint32_t frame;
  uint32_t needed;
};

// What we follow in Wireshark's place. It stays empty in the releases that do so themselves.
struct Followed {
  const epan_t* epan = nullptr;
  std::vector<Dependency> dependencies;  // in the order of their frames
  uint32_t last_filtered = 0;            // the marks of later frames may be an earlier filter's
  unsigned idle_source = 0;
} followed;

// A frame only needs earlier ones, so one sweep from the end reaches all.
void follow_dependencies() {
  const uint32_t last = std::exchange(followed.last_filtered, 0);
  for (size_t i = followed.dependencies.size(); i-- > 0;) {
    const auto [number, needed_number] = followed.dependencies[i];
    const frame_data* frame = number <= last ? frame_of(followed.epan, number) : nullptr;
    if (frame == nullptr || !frame->dependent_of_displayed) continue;
    if (frame_data* needed = frame_of(followed.epan, needed_number))
      needed->dependent_of_displayed = 1;
  }
}

// tshark tells us when its first pass ends. The window does not after a new filter, but it is idle.
void follow_after_filtering(packet_info* pinfo) {
  followed.epan = pinfo->epan;
  followed.last_filtered = std::max(followed.last_filtered, pinfo->num);
  if (!runs_in_window() || followed.idle_source != 0) return;
  followed.idle_source = g_idle_add(
      [](void* /*data*/) -> gboolean {
        followed.idle_source = 0;
        follow_dependencies();
        return G_SOURCE_REMOVE;
      },
      nullptr);
}

// These include what stock reassembly above or below us has added.
void remember_dependencies(packet_info* pinfo) {
  for (GSList* entry = dependencies_to_follow(pinfo); entry != nullptr; entry = entry->next)
    followed.dependencies.push_back({pinfo->num, GPOINTER_TO_UINT(entry->data)});
  if (!followed.dependencies.empty()) follow_after_filtering(pinfo);
}

}  // namespace

void FrameChain::add(packet_info* pinfo, bool needs_earlier) {
  if (frames_.empty() || frames_.back() != pinfo->num) frames_.push_back(pinfo->num);
  const size_t index = frames_.size() - 1;
  if (!needs_earlier || last_linked_ == index) return;
  for (; last_linked_ < index; ++last_linked_) depend_on_frame(pinfo, frames_[last_linked_]);
  // Later releases follow a chain by recursion. These short cuts keep it shallow.
  for (const size_t distance : {64, 4096}) {
    if (distance <= index) depend_on_frame(pinfo, frames_[index - distance]);
  }
  at_frame_end<remember_dependencies>(pinfo);
}

void renew_dependencies(packet_info* pinfo) {
  if (followed.dependencies.empty() || std::exchange(visit_of(pinfo).has_dependencies, true))
    return;
  auto entry = std::ranges::lower_bound(followed.dependencies, pinfo->num, {}, &Dependency::frame);
  for (; entry != followed.dependencies.end() && entry->frame == pinfo->num; ++entry)
    depend_on_frame(pinfo, entry->needed);
  follow_after_filtering(pinfo);
}

void register_dependencies() {
  register_postseq_cleanup_routine(follow_dependencies);
  register_cleanup_routine([] {
    if (followed.idle_source != 0) g_source_remove(followed.idle_source);
    followed = {};
  });
}

}  // namespace lowlink::plugin
