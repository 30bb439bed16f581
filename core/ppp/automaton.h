#pragma once

// One end of a control protocol: RFC 1661 section 4, for LCP, the NCPs, CCP and DCPCP alike.
//
// It turns packets and the time into the events of transitions.h, and their actions into Outputs
// for the caller to carry out. It keeps the Restart timer, the counters and the identifiers, and
// leaves the meaning of options to a policy. It has no clock and does no I/O.
//
// The table alone can go round for ever, so section 4.5 asks for a limit. There are two:
// - An answer that merely repeats the one already taken is discarded. On a line that repeats
//   packets, the crossed-connection cells would restart the negotiation each time that it opened.
// - After three times Max-Configure requests without opening, answered or not, it closes.

#include "core/base/origin.h"
#include "core/ppp/option_policy.h"
#include "core/ppp/transitions.h"

namespace lowlink::ppp {

// Section 4.6, with its defaults.
struct Limits {
  int64_t restart_time = 3 * nanoseconds_per_second;
  unsigned max_terminate = 2;
  unsigned max_configure = 10;
  unsigned max_failure = 5;

  unsigned max_requests() const { return 3 * max_configure; }
};

class Automaton {
 public:
  struct Output {
    enum class Kind : uint8_t { send, up, down, started, finished };

    Kind kind{};
    // Of a packet to send. The caller cuts the data of a Code-Reject or an Echo-Reply to the MRU.
    Code code{};
    uint8_t identifier = 0;
    Bytes data;
  };
  using Outputs = std::vector<Output>;

  // Why it last stopped, if not because it was told to.
  enum class Ending : uint8_t { none, no_answer, not_converging, rejected, terminated };

  // Only LCP has the codes 8 to 11. `policy` must outlive the automaton.
  Automaton(bool is_lcp, OptionPolicy& policy, const Limits& limits = {},
            uint8_t last_identifier = 0)
      : is_lcp_(is_lcp), policy_(&policy), limits_(limits), identifier_(last_identifier) {}

  // Times are in nanoseconds. An event that cannot occur in the present state does nothing.
  Outputs up(int64_t now);
  Outputs down(int64_t now) { return handle(Event::down, now); }
  Outputs open(int64_t now);
  Outputs close(int64_t now) { return handle(Event::close, now); }
  // In place of open(), when Closed: it waits in Stopped for the peer's request, as under the
  // passive option of section 4.2.
  void listen();
  // Any octets. What is malformed or out of sequence is silently discarded.
  Outputs receive(ByteView information, int64_t now);
  // Does nothing before the deadline.
  Outputs advance(int64_t now);

  State state() const { return state_; }
  Ending ending() const { return ending_; }
  // When the Restart timer expires, if it runs.
  std::optional<int64_t> deadline() const { return deadline_; }
  // The options of the Configure-Ack that has gone in that direction, while it holds.
  const std::optional<Bytes>& acknowledged(Direction direction) const { return acks_[direction]; }

 private:
  Outputs receive_request(const ControlPacket& request, int64_t now);
  Outputs receive_answer(const ControlPacket& answer, int64_t now);
  Outputs receive_other(const ControlPacket& packet, int64_t now);
  Output answer_to(const ControlPacket& request, const std::vector<Option>& options);
  bool is_valid(const ControlPacket& answer, const std::vector<Option>& options) const;

  // `reply` is what to send, if the event's actions include an answer.
  Outputs handle(Event event, int64_t now, const Output& reply);
  Outputs handle(Event event, int64_t now) { return handle(event, now, Output()); }
  void note_ending(Event event, const Transition& step);
  Output next_request();
  void refresh_policy();

  bool is_lcp_;
  OptionPolicy* policy_;
  Limits limits_;
  State state_ = State::initial;
  Ending ending_ = Ending::none;
  bool policy_is_stale_ = true;

  std::optional<int64_t> deadline_;
  unsigned restart_count_ = 0;
  unsigned requests_ = 0;  // since it was started, or was last open
  unsigned naks_ = 0;      // since the last Configure-Ack that it sent

  uint8_t identifier_;  // the last one used
  std::optional<Output> request_;
  std::optional<Code> answer_;  // to that request
  PerDirection<std::optional<Bytes>> acks_;
};

}  // namespace lowlink::ppp
