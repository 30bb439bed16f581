#pragma once

// A fault changes one of the transmitter's drafts, and says what that does to a correct receiver.
// What follows for later packets is the work of the simulator's models.

#include "generator/faults/table.h"
#include "generator/faults/verdict.h"
#include "generator/traffic/ip.h"
#include "generator/traffic/random.h"
#include "generator/transmit/messages.h"

namespace lowlink::faults {

// How far a receiver gets before it meets what is wrong with a packet.
enum class Reach : uint8_t {
  packet,     // it has the whole packet
  header,     // it reads the compression header; if that is bad, the packet counts as lost
  data,       // it decompresses and checks; if that goes wrong, it is a receive failure
  plaintext,  // it has good plaintext
};

// What a fault does to the receiver of the packet, fragment or frame that it has changed.
struct Impact {
  Verdict verdict;
  Reach reach = Reach::packet;
  std::optional<Bytes> handed_up;  // if that is not the packet's information
  bool garbled = false;            // the frame passes its check, but may mean anything
  bool leaves_frame = false;       // a PPP/COBS receiver may take the frame for a preempted one
};

// What a fault must know of the receiver to be sure of its impact.
struct ReceiverState {
  bool undamaged = true;        // nothing in this direction has been lost or damaged so far
  bool may_hold_frame = false;  // it may have a preempted frame in store
  std::optional<traffic::Addresses> addresses;  // on a live link
};

// One use of a fault. It acts at most once, on the first draft of its stage that it can change.
class Injection : public transmit::Hooks {
 public:
  // Adds 1 to `uses` if it acts.
  Injection(const scenario::Setting& way, const Fault& kind, const scenario::PlacedFault& place,
            traffic::Random& stream, uint64_t& uses)
      : setting(way), fault(kind), placed(place), random(stream), uses_(uses) {}

  std::optional<uint64_t> given(std::string_view parameter) const;
  // What was given, or else the parameter's usual value.
  uint64_t argument(std::string_view parameter) const;
  // Raises all of the fault's findings. Returns true.
  bool causes_findings();

  // Returns whether it has acted now.
  template <typename Draft>
  bool act_on(Draft& draft) {
    const auto* inject = std::get_if<Injector<Draft>>(&fault.inject);
    if (acted_ || inject == nullptr || !(*inject)(draft, *this)) return false;
    ++uses_;
    return acted_ = true;
  }
  bool change(FragmentDraft& draft) override { return act_on(draft); }
  bool change(FrameDraft& draft) override { return act_on(draft); }
  bool change(LineDraft& draft) override { return act_on(draft); }
  bool change(MuxDraft& draft) override { return act_on(draft); }
  bool has_acted() const { return acted_; }
  // How often the fault has acted in this place before.
  uint64_t earlier_uses() const { return uses_; }

  const scenario::Setting& setting;
  const Fault& fault;
  const scenario::PlacedFault& placed;
  traffic::Random& random;
  ReceiverState receiver;  // the caller keeps it current
  Impact impact;

 private:
  uint64_t& uses_;
  bool acted_ = false;
};

// Messages that a fault adds to the link's own.
struct SessionDraft {
  struct Step {
    transmit::Message message;
    bool is_wrong = false;  // the fault's impact is on this one
    bool from_peer = false;
    bool unframed = false;                         // the information goes on the line as it is
    scenario::Duration pause{};                    // after its arrival
    std::optional<cmux::OutgoingFrame> mux_frame;  // goes in place of the message
  };

  std::vector<Step> steps;        // each is sent when the one before it has arrived
  bool restarts_lcp = false;      // the first one ends the open state
  bool resets_histories = false;  // both ends clear history 1 afterwards

  // Only at a packet:
  const PacketDraft* packet = nullptr;  // which follows the steps
  // The peer first requests a reset, which waits until after the packet. The impact is on that.
  bool ignores_reset = false;

  bool needs_the_peer() const {
    return ignores_reset || std::ranges::any_of(steps, &Step::from_peer);
  }
};

}  // namespace lowlink::faults
