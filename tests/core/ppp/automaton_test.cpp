// RFC 1661 sections 4.5, 4.6 and 5: what the automaton makes of packets, and that it always ends.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <map>

#include "tests/core/ppp/automaton_driver.h"

namespace lowlink::test {
namespace {

using ppp::Automaton;
using ppp::Code;
using ppp::State;

// In hex, with a space between packets.
std::string packets_in(const Automaton::Outputs& outputs) {
  std::string text;
  for (const Automaton::Output& output : outputs) {
    if (output.kind != Automaton::Output::Kind::send) continue;
    text += (text.empty() ? "" : " ") +
            to_hex(ppp::make_control_packet(output.code, output.identifier, output.data));
  }
  return text;
}

struct StartedAutomaton : testing::Test {
  StartedAutomaton() { end.start(); }

  std::string answer_to(const char* options) {
    return packets_in(end.receive(Code::configure_request, 9, hex(options)));
  }
  void open() {
    end.ack();
    end.good_request();
  }

  NumberPolicy policy;
  DrivenAutomaton end{policy};
};

TEST_F(StartedAutomaton, Section51KeepsAnIdentifierOnlyForARetransmission) {
  EXPECT_EQ(packets_in(end.time_out()), "01010007010305");
  EXPECT_EQ(end.now, 3 * nanoseconds_per_second);
  EXPECT_EQ(packets_in(end.nak()), "01020007010302");
  end.ack();
  EXPECT_EQ(packets_in(end.time_out()), "01030007010302");
}

TEST_F(StartedAutomaton, Sections52To54RejectBeforeTheyNak) {
  EXPECT_EQ(answer_to("0702 0103ff 0802"), "0409000807020802");
  EXPECT_EQ(answer_to("0103ff"), "03090007010309");
  EXPECT_EQ(answer_to("010309"), "02090007010309");
}

TEST_F(StartedAutomaton, Sections52To54DiscardAnInvalidAnswer) {
  end.receive(Code::configure_ack, 2, hex("010305"));
  end.receive(Code::configure_ack, 1, hex("010306"));
  end.receive(Code::configure_ack, 1);
  EXPECT_EQ(packets_in(end.receive(Code::configure_nak, 2, hex("010302"))), "");
  EXPECT_EQ(packets_in(end.receive(Code::configure_reject, 1, hex("010306"))), "");
  EXPECT_EQ(packets_in(end.receive(Code::configure_reject, 1, hex("010305 010305"))), "");
  EXPECT_EQ(end.automaton.state(), State::request_sent);
  EXPECT_EQ(packets_in(end.receive(Code::configure_reject, 1, hex("010305"))), "01020004");
}

TEST_F(StartedAutomaton, Sections5And6DiscardAMalformedPacketButNotPadding) {
  for (const char* packet :
       {"", "0109", "01090003", "0109000801", "010900060100", "010900060105"}) {
    EXPECT_TRUE(end.automaton.receive(hex(packet), 0).empty()) << packet;
  }
  EXPECT_EQ(packets_in(end.automaton.receive(hex("01090004 ffff"), 0)), "02090004");
}

TEST_F(StartedAutomaton, Section46TurnsTheSixthNakIntoARejectAndStopsPrompting) {
  policy.prompts = hex("0702");
  for (int i = 0; i < 5; ++i) EXPECT_EQ(answer_to("0103ff"), "030900090103090702");
  EXPECT_EQ(answer_to("0103ff"), "040900070103ff");
  EXPECT_EQ(answer_to(""), "02090004");
}

TEST_F(StartedAutomaton, Section46GivesUpAfterTenRequests) {
  while (end.automaton.deadline()) end.time_out();
  EXPECT_EQ(end.now, 30 * nanoseconds_per_second);
  EXPECT_EQ(end.automaton.ending(), Automaton::Ending::no_answer);
}

// Each answer sets the Restart counter again, so the table alone would go on for ever.
TEST_F(StartedAutomaton, Section45ClosesWhenAnswersLeadNowhere) {
  unsigned requests = 0;
  for (; ppp::is_negotiating(end.automaton.state()) && requests < 100; ++requests) {
    if (requests % 2 == 0) {
      end.nak();
    } else {
      end.ack();
      end.time_out();
    }
  }
  EXPECT_EQ(requests, 30U);
  EXPECT_EQ(end.automaton.state(), State::closing);
  EXPECT_EQ(end.automaton.ending(), Automaton::Ending::not_converging);
}

TEST_F(StartedAutomaton, Sections56To58AnswerWithWhatCame) {
  EXPECT_EQ(packets_in(end.receive(Code{14}, 9, hex("ab"))), "070200090e090005ab");
  open();
  EXPECT_EQ(packets_in(end.receive(Code::echo_request, 9, hex("55667788 abcd"))),
            "0a09000a11223344abcd");
  EXPECT_EQ(packets_in(end.receive(Code::echo_request, 9, hex("5566"))), "");
  EXPECT_EQ(packets_in(end.receive(Code::echo_reply, 9, hex("55667788"))), "");
  EXPECT_EQ(packets_in(end.receive(Code::protocol_reject, 9, hex("80fd"))), "");
  EXPECT_EQ(packets_in(end.receive(Code::protocol_reject, 9, hex("c021"))), "05030004");
}

TEST_F(StartedAutomaton, ARestartForgetsWhatWasBargained) {
  end.nak();
  open();
  EXPECT_EQ(end.automaton.acknowledged(Direction::received), hex("010302"));
  EXPECT_EQ(end.automaton.acknowledged(Direction::sent), hex("010301"));
  EXPECT_EQ(answer_to("0103ff"), "01030007010305 03090007010309");
  EXPECT_FALSE(end.automaton.acknowledged(Direction::received));
  EXPECT_FALSE(end.automaton.acknowledged(Direction::sent));
}

TEST(Automaton, OfAnNcpRejectsTheCodesOfLcpAndMayWaitPassively) {
  NumberPolicy policy;
  Automaton ncp(false, policy);
  ncp.up(0);
  ncp.listen();
  EXPECT_FALSE(ncp.deadline());
  EXPECT_EQ(packets_in(ncp.receive(hex("0909000800000000"), 0)), "0701000c0909000800000000");
  EXPECT_EQ(packets_in(ncp.receive(hex("01090004"), 0)), "01020007010305 02090004");
}

// Two automata on a line that keeps its order, but loses, repeats and delays packets.
class BadLine {
 public:
  BadLine(uint32_t seed, unsigned loss_percent, unsigned repeat_percent, bool may_be_stubborn)
      : random_(seed), loss_percent_(loss_percent), repeat_percent_(repeat_percent) {
    for (const Direction end : both_directions) {
      policies_[end].first_number = random_() % 10;
      policies_[end].most = random_() % 10;
      policies_[end].is_stubborn = may_be_stubborn && random_() % 3 == 0;
      ends[end].open(0);
      carry(end, ends[end].up(0));
    }
  }

  // Returns whether nothing was left to happen before `limit`.
  bool run_until(int64_t limit) {
    while (true) {
      const int64_t next = std::min({in_flight_.empty() ? INT64_MAX : in_flight_.begin()->first,
                                     ends.sent.deadline().value_or(INT64_MAX),
                                     ends.received.deadline().value_or(INT64_MAX)});
      if (next > limit) return next == INT64_MAX;
      now_ = next;
      if (!in_flight_.empty() && in_flight_.begin()->first == now_) {
        const auto [to, packet] = in_flight_.extract(in_flight_.begin()).mapped();
        carry(to, ends[to].receive(packet, now_));
      }
      for (const Direction end : both_directions) carry(end, ends[end].advance(now_));
    }
  }

 private:
  void carry(Direction from, const Automaton::Outputs& outputs) {
    for (const Automaton::Output& output : outputs) {
      if (output.kind != Automaton::Output::Kind::send || random_() % 100 < loss_percent_) continue;
      const Bytes packet = ppp::make_control_packet(output.code, output.identifier, output.data);
      for (int copies = random_() % 100 < repeat_percent_ ? 2 : 1; copies > 0; --copies) {
        free_at_[from] =
            std::max(free_at_[from], now_) + 1 + random_() % (nanoseconds_per_second / 10);
        in_flight_.emplace(free_at_[from], std::pair(opposite(from), packet));
      }
    }
  }

  std::mt19937 random_;
  unsigned loss_percent_;
  unsigned repeat_percent_;
  PerDirection<NumberPolicy> policies_;
  std::multimap<int64_t, std::pair<Direction, Bytes>> in_flight_;
  PerDirection<int64_t> free_at_;
  int64_t now_ = 0;

 public:
  PerDirection<Automaton> ends{{true, policies_.sent}, {true, policies_.received}};
};

// Each end may use all its requests and Terminate-Requests, the second after the first.
constexpr ppp::Limits usual_limits;
const int64_t longest_negotiation =
    2 * (usual_limits.max_requests() + usual_limits.max_terminate + 1) * usual_limits.restart_time;

RC_GTEST_PROP(TwoAutomata, OpenOrGiveUpInBoundedTime, (uint32_t seed)) {
  const auto percent = rc::gen::resize(100, rc::gen::inRange(0U, 101U));
  const unsigned loss = *percent;
  const unsigned repeats = *percent;
  for (uint32_t trial = 0; trial < 20; ++trial) {
    BadLine line(seed + trial, loss, repeats, true);
    RC_ASSERT(line.run_until(longest_negotiation));
    for (const Direction end : both_directions) {
      const State state = line.ends[end].state();
      RC_ASSERT(state == State::opened || state == State::stopped || state == State::closed);
      const Automaton& other = line.ends[opposite(end)];
      if (state != State::opened || other.state() != State::opened) continue;
      RC_ASSERT(line.ends[end].acknowledged(Direction::sent) ==
                other.acknowledged(Direction::received));
    }
  }
}

TEST(TwoAutomata, OpenOnALineThatRepeatsEveryPacketOrLosesATenth) {
  for (uint32_t seed = 0; seed < 400; ++seed) {
    BadLine line(seed, seed % 2 == 0 ? 0 : 10, seed % 2 == 0 ? 100 : 10, false);
    EXPECT_TRUE(line.run_until(longest_negotiation)) << seed;
    EXPECT_EQ(line.ends.sent.state(), State::opened) << seed;
    EXPECT_EQ(line.ends.received.state(), State::opened) << seed;
  }
}

}  // namespace
}  // namespace lowlink::test
