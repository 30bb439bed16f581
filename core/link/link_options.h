#pragma once

// LCP as one link's receivers see it: what is negotiated, with what the user forces on top.

#include "core/link/preferences.h"
#include "core/link/results.h"

namespace lowlink {

// What governs one direction. Whatever is unset is unknown, and left to inference.
struct Rules {
  RecordNumber agreed_in = 0;  // the Configure-Ack, if LCP is open

  std::optional<uint32_t> accm;
  bool accm_forced = false;
  std::optional<uint8_t> fcs_alternatives;
  std::optional<bool> cobs;
  bool framing_forced = false;
  std::optional<bool> cobs_zxe;
  std::optional<bool> cobs_pre;
  std::optional<bool> acfc;
  std::optional<bool> pfc;
  std::optional<uint16_t> mru;  // only if it was stated

  std::optional<FragmentFormat> fragments;
  Source fragments_source;
  bool ends_differ = false;  // in their fragment format, in a capture without direction
  std::optional<uint16_t> mrru;
  std::optional<uint8_t> suspendable_classes;
  ppp::Prefixes prefixes;

  bool negotiated() const { return agreed_in != 0; }
  bool allows_null_fcs() const { return (fcs_alternatives.value_or(0) & ppp::fcs_none_bit) != 0; }
  // Whether it is known if a frame without address and control fields holds compact fragments.
  bool knows_frame_format() const { return negotiated() || fragments || acfc == true; }
  bool compact() const { return fragments >= FragmentFormat::compact_basic; }
};

class LinkOptions {
 public:
  using Change = ppp::Negotiation::Change;

  explicit LinkOptions(const Preferences& preferences);

  Change receive(ByteView information, const Arrival& arrival, ControlNote& note);
  // See ppp::Negotiation for these two.
  Change presume_open(Direction captured) { return follow(negotiation_.presume_open(captured)); }
  Change note_data(const Arrival& arrival) { return follow(negotiation_.note_data(arrival)); }

  // Without a direction, the rules that allow what either direction's do.
  const Rules& rules(std::optional<Direction> direction) const {
    return direction ? rules_[*direction] : undirected_;
  }
  const ppp::LcpOptions& agreed(Direction direction) const { return agreed_[direction]; }
  bool seen() const { return negotiation_.phase() != ppp::Negotiation::Phase::unseen; }
  // How often LCP has opened or closed. Each time ends what was inferred.
  unsigned changes() const { return changes_; }

 private:
  void check_nak(uint8_t identifier, const ppp::LcpOptions& options, const Arrival& arrival,
                 Findings& findings) const;
  Change follow(Change change);
  void update();

  const Preferences* preferences_;
  ppp::Negotiation negotiation_;
  PerDirection<ppp::LcpOptions> agreed_;
  PerDirection<Rules> rules_;
  Rules undirected_;
  unsigned changes_ = 0;
};

// A capture of one direction never shows the second Configure-Ack. Traffic then stands for it.
class SeenDirections {
 public:
  void note(std::optional<Direction> direction) {
    if (direction) seen_[*direction] = true;
  }

  // Whether nothing has come the other way.
  bool is_alone(std::optional<Direction> direction) const {
    return direction && !seen_[opposite(*direction)];
  }

 private:
  PerDirection<bool> seen_;
};

}  // namespace lowlink
