#include "generator/live/pacer.h"

#include <gtest/gtest.h>

namespace lowlink::test {
namespace {

using namespace std::chrono_literals;
using live::Pacer;

constexpr Pacer::Time pacer_start(1h);

// Writes all that there is room for, to a driver that passes it on at once.
size_t fill(Pacer& pacer, Pacer::Time now) {
  size_t written = 0;
  for (size_t room = 0; (room = pacer.room(now)) > 0; written += room) {
    pacer.note_write(room, now);
    pacer.note_queue(0, now);
  }
  return written;
}

TEST(Pacer, KeepsTheLineBusyAndAtMost50MsAhead) {
  Pacer pacer(100us, false);
  size_t written = 0;
  for (Pacer::Time now = pacer_start; now < pacer_start + 2s; now = pacer.next_room() + 5ms) {
    const size_t gone = (now - pacer_start) / 100us;
    ASSERT_GE(written, gone);
    written += fill(pacer, now);
    ASSERT_LE(written, gone + 500);
  }
  EXPECT_GE(written, 20'000U);
}

TEST(Pacer, AnIdleLineSavesNothingUp) {
  Pacer pacer(100us, false);
  EXPECT_EQ(fill(pacer, pacer_start), 500U);
  EXPECT_EQ(fill(pacer, pacer_start + 1min), 500U);
}

TEST(Pacer, AVerySlowLineStillMoves) {
  Pacer pacer(200ms, false);
  EXPECT_EQ(fill(pacer, pacer_start), 4U);
  EXPECT_EQ(fill(pacer, pacer_start + 200ms), 1U);
}

TEST(Pacer, ADriverThatFlowControlHoldsBackGetsNoMore) {
  Pacer pacer(100us, false);
  fill(pacer, pacer_start);
  pacer.note_queue(500, pacer_start + 1s);
  EXPECT_EQ(pacer.room(pacer_start + 1s), 0U);
  pacer.note_queue(0, pacer_start + 2s);
  EXPECT_GT(pacer.room(pacer_start + 2s), 0U);
}

TEST(Pacer, CorrectsTheCountOfCdcAcm) {
  constexpr size_t buffer = 1280;
  Pacer pacer(1us, true);
  const auto queued_after = [&](size_t write, size_t buffers) {
    pacer.note_write(write, pacer_start);
    pacer.note_queue(buffers * buffer, pacer_start);
    return pacer.queued();
  };
  EXPECT_EQ(queued_after(10, 1), 10U);
  EXPECT_EQ(queued_after(20, 2), 30U);
  EXPECT_EQ(queued_after(buffer + 5, 3), buffer + 25);
  EXPECT_EQ(queued_after(0, 1), 5U);
  EXPECT_EQ(queued_after(0, 0), 0U);
}

}  // namespace
}  // namespace lowlink::test
