#include "generator/live/link_watch.h"

#include <fmt/core.h>

#include <utility>

#include "core/analyzer/records.h"
#include "core/analyzer/walk.h"
#include "core/ppp/negotiation.h"
#include "core/ppp/protocol.h"
#include "generator/io/text/wording.h"

namespace lowlink::live {
namespace {

// Of each direction. A link opens at the start, and a device that fails to open it says little.
constexpr size_t most_octets_watched = 1 << 18;
constexpr size_t most_packets_looped = 256;

}  // namespace

// The analyzer's own verdict does not serve here. It allows for a tap that records one direction
// late, and takes what a replay sends next as a sign that the link has opened.
class LinkWatch::Follower : public Visitor {
 public:
  explicit Follower(Framing framing) : framing_(framing) {}

  void keep(ByteView octets, Direction direction, int64_t time) {
    if (info_of(framing_).is_bare() || has_opened_) return;
    octets_[direction] += octets.size();
    if (octets_[direction] - octets.size() >= most_octets_watched) return;
    unread_.push_back({{++records_, time, direction},
                       to_bytes(octets.first(std::min(octets.size(), most_octets_watched)))});
  }

  bool awaits_answer() {
    catch_up();
    return !has_opened_ && (lcp_.requested(Direction::sent) || requests_ > 0);
  }

  std::optional<std::string> never_opened() {
    catch_up();
    if (has_opened_ || requests_ == 0 || octets_.received > most_octets_watched) return {};
    // A lone request is what a device answers to a lone request.
    if (requests_ == 1 && !replay_went_on_) return {};
    const auto& request = lcp_.requested(Direction::received);
    const auto& ack = lcp_.acknowledged(Direction::sent);
    const bool is_acknowledged = request && ack && request->options == ack->options;
    if (is_acknowledged && !has_refused_) return {};
    return fmt::format(
        "the device never opened the link, so it discarded all but LCP: {}. A replay cannot "
        "negotiate; 'lowlink connect' does",
        is_acknowledged ? "it refused the replay's LCP Configure-Request"
                        : fmt::format("it sent {}, and no Configure-Ack of the replay fits {}",
                                      counted(requests_, "LCP Configure-Request"),
                                      requests_ == 1 ? "that" : "the last"));
  }

 private:
  struct Piece {
    Arrival arrival;
    Bytes octets;
  };

  void catch_up() {
    for (const Piece& piece : std::exchange(unread_, {})) {
      if (has_opened_) return;
      arrival_ = piece.arrival;
      for (const Analysis& analysis :
           analyze_record(analyzer_, {}, framing_, piece.octets, arrival_)) {
        walk(analysis, *this);
      }
    }
  }

  void packet(const Packet& packet, ByteView octets) override {
    const bool is_ours = arrival_.direction == Direction::sent;
    if (is_looped_back(octets, is_ours)) return;
    std::optional<ppp::ControlPacket> lcp;
    if (const auto field = ppp::read_protocol(octets);
        field && packet.protocol == ppp::protocol::lcp) {
      lcp = ppp::read_control_packet(octets.subspan(field->size));
      if (!lcp) return;
    }
    // RFC 1661 sections 3.4, 5.7 and 5.8: any other packet is sent only on an open link.
    if (!lcp || !lcp->uses_defaults()) {
      replay_went_on_ = replay_went_on_ || is_ours;
      has_opened_ = has_opened_ || (!is_ours && requests_ > 0);
      return;
    }
    if (is_ours) {
      replay_went_on_ = replay_went_on_ || lcp->code == ppp::Code::configure_ack;
    } else {
      note_answer(lcp->code);
    }
    Findings unused;
    if (lcp->has_options()) lcp_.observe(*lcp, arrival_, unused);
  }

  void note_answer(ppp::Code code) {
    using enum ppp::Code;
    if (code == configure_request) ++requests_;
    if (code == configure_ack) has_refused_ = false;
    if (code == configure_nak || code == configure_reject) has_refused_ = true;
    // It ends a link that was open before the replay, and may then ask for a new one.
    if ((code == terminate_request || code == terminate_ack) && requests_ == 0) has_opened_ = true;
  }

  // A line that echoes has no device to speak of. Each packet of ours excuses one copy.
  bool is_looped_back(ByteView octets, bool is_ours) {
    if (is_ours) {
      if (ours_.size() < most_packets_looped) ours_.push_back(to_bytes(octets));
      return false;
    }
    const auto original = std::ranges::find(ours_, to_bytes(octets));
    if (original == ours_.end()) return false;
    ours_.erase(original);
    return true;
  }

  Framing framing_;
  Analyzer analyzer_;
  std::vector<Piece> unread_;
  PerDirection<uint64_t> octets_;
  RecordNumber records_ = 0;
  Arrival arrival_;
  std::vector<Bytes> ours_;
  ppp::Negotiation lcp_;
  unsigned requests_ = 0;        // of the device
  bool has_refused_ = false;     // its last answer to ours was a Nak or a Reject
  bool has_opened_ = false;      // it has shown so
  bool replay_went_on_ = false;  // past its own request
};

LinkWatch::LinkWatch(Framing framing) : follower_(std::make_unique<Follower>(framing)) {}
LinkWatch::~LinkWatch() = default;
LinkWatch::LinkWatch(LinkWatch&&) noexcept = default;

void LinkWatch::take(ByteView octets, Direction direction, int64_t time) {
  follower_->keep(octets, direction, time);
}

bool LinkWatch::awaits_answer() {
  return follower_->awaits_answer();
}

std::optional<std::string> LinkWatch::never_opened() {
  return follower_->never_opened();
}

}  // namespace lowlink::live
