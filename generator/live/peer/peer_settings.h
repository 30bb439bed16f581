#pragma once

#include "generator/live/negotiate/wishes.h"

namespace lowlink::live {

struct PeerSettings {
  Wishes wishes;  // with a scenario from live_scenario()
  std::vector<std::string> chat;
  // For the answer to each AT command, and for the link to come up.
  scenario::Duration timeout = std::chrono::seconds(45);
  // For an answer, after the last packet has left or the last answer has come.
  scenario::Duration linger = std::chrono::seconds(2);

  // Whether it goes on answering once its flows are sent, and after the link has ended.
  bool stays() const { return wishes.adapts || wishes.is_far_end; }
};

// Something to tell the user while the link runs.
struct Notice {
  std::string text;
  bool is_warning = false;
};

}  // namespace lowlink::live
