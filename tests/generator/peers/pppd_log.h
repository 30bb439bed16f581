#pragma once

#include <gtest/gtest.h>

#include "tests/generator/peers/recording.h"

namespace lowlink::test {

// The control packets that pppd's debug log shows after `verb`, which is "sent" or "rcvd".
Words logged_packets(const std::string& log, const std::string& verb);

// Whether pppd's log holds the control packets that were recorded in `direction`, in order.
// `verb` is pppd's word for that direction.
testing::AssertionResult log_agrees(const std::string& log, const std::string& verb,
                                    const Recording& recording, Direction direction);

}  // namespace lowlink::test
