#include "generator/live/link_watch.h"

#include "core/framing/framer.h"
#include "tests/support/messages.h"
#include "tests/support/octets.h"

namespace lowlink::test {
namespace {

struct Step {
  Direction direction;
  const char* packet;
};

constexpr Direction replay = Direction::sent, far_end = Direction::received;

constexpr Step our_request{replay, "c021 0101000a 0506 11111111"};
constexpr Step our_ack{replay, "c021 0201000a 0506 22222222"};
constexpr Step our_ipcp{replay, "8021 01010004"};
constexpr Step our_goodbye{replay, "c021 05020004"};
constexpr Step expected_request{far_end, "c021 0101000a 0506 22222222"};
constexpr Step other_request{far_end, "c021 0101000a 0506 33333333"};
constexpr Step its_ack{far_end, "c021 0201000a 0506 11111111"};
constexpr Step its_reject{far_end, "c021 0401000a 0506 11111111"};
constexpr Step its_ipcp{far_end, "8021 01070004"};
constexpr Step its_goodbye{far_end, "c021 06020004"};

std::string verdict_on(const std::vector<Step>& steps, int64_t interval = 1'000'000) {
  live::LinkWatch watch(Framing::hdlc);
  int64_t time = 0;
  for (const Step& step : steps) {
    const Bytes line = Framer(FramingFormat{}).frame(hex("ff03") + hex(step.packet));
    for (const uint8_t octet : line) watch.take({&octet, 1}, step.direction, time);
    time += interval;
  }
  return watch.never_opened().value_or("");
}

TEST(LinkWatch, OurAckDoesNotFitInAnyOrder) {
  for (const std::vector<Step>& steps : std::vector<std::vector<Step>>{
           {our_request, other_request, its_ack, our_ack, our_ipcp},
           {our_request, our_ack, our_ipcp, our_goodbye, other_request, its_ack, its_goodbye},
           {our_request, our_ack, its_ack, other_request},
           {our_ipcp, other_request}}) {
    EXPECT_TRUE(mentions(verdict_on(steps), "it sent 1 LCP Configure-Request, and no"));
  }
  EXPECT_TRUE(mentions(verdict_on({our_request, other_request, other_request}), "it sent 2"));
}

TEST(LinkWatch, TheDeviceRefusesOurRequest) {
  EXPECT_TRUE(mentions(verdict_on({our_request, expected_request, its_reject, our_ack, our_ipcp}),
                       "it refused"));
}

TEST(LinkWatch, TheDeviceAsksAgainAfterAnAckThatFits) {
  EXPECT_TRUE(mentions(
      verdict_on({our_request, expected_request, our_ack, expected_request}, 3'000'000'000),
      "never opened"));
}

TEST(LinkWatch, AHealthyLinkRaisesNoAlarm) {
  EXPECT_EQ(verdict_on({our_request, expected_request, its_ack, our_ack, our_ipcp}), "");
  EXPECT_EQ(verdict_on({our_request, our_ack, our_ipcp, our_goodbye, expected_request}), "");
  EXPECT_EQ(verdict_on({expected_request, expected_request, our_request, its_ack, our_ack}), "");
  // It opens, is closed, and asks for a new link.
  EXPECT_EQ(verdict_on({our_request, expected_request, its_ack, our_ack, its_ipcp, our_goodbye,
                        its_goodbye, other_request, other_request}),
            "");
  EXPECT_EQ(verdict_on({our_ipcp, our_goodbye, its_goodbye, other_request, other_request}), "");
}

TEST(LinkWatch, NorDoesALoneRequestSilenceOrAnEcho) {
  EXPECT_EQ(verdict_on({our_request, other_request, its_ack}), "");
  EXPECT_EQ(verdict_on({our_request, our_ack, our_ipcp}), "");
  EXPECT_EQ(
      verdict_on({our_request, {far_end, our_request.packet}, our_ack, {far_end, our_ack.packet}}),
      "");
}

TEST(LinkWatch, NorDoesTextOrNoise) {
  live::LinkWatch watch(Framing::hdlc);
  EXPECT_FALSE(watch.awaits_answer());
  watch.take(Framer(FramingFormat{}).frame(hex("ff03") + hex(our_request.packet)), replay, 0);
  std::mt19937 random(1);
  watch.take(text("\r\nERROR\r\nlogin: ") + random_octets(random, 4000), far_end, 1);
  EXPECT_TRUE(watch.awaits_answer());
  EXPECT_EQ(watch.never_opened(), std::nullopt);
}

}  // namespace
}  // namespace lowlink::test
