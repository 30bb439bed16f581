#pragma once

// One PPP link above its framing: it follows the negotiations, and takes frames and packets through
// fragments, compression and header compression. Its members are defined in ppp_link.cpp (frames
// and packets) and in one file each for compression, compact fragments, multilink fragments and the
// bundle.

#include "core/inference/multilink_format.h"
#include "core/inference/skip_detector.h"
#include "core/link/bundle.h"
#include "core/link/compact_detector.h"
#include "core/link/link_options.h"
#include "core/link/results.h"

namespace lowlink {

class PppLink {
 public:
  // Both arguments must outlive the link.
  PppLink(const Preferences& preferences, Bundles& bundles);

  // A frame of a raw line, without its FCS.
  FrameContent receive_frame(ByteView frame, const Arrival& arrival);

  // A frame that stock PPP will take otherwise. Nothing unless it holds compact fragments.
  std::optional<FrameContent> receive_if_compact(ByteView frame, const Arrival& arrival);

  // A packet whose protocol field someone else has read.
  Information receive_information(uint16_t protocol, ByteView information, const Arrival& arrival);

  // Whether receive_information() can make anything of this protocol.
  static bool follows(uint16_t protocol);

  // A frame was damaged or left out of the capture.
  void note_lost_frame(const Arrival& arrival, Loss loss);
  // The same for a frame or a packet whose fragments, if any, have been counted.
  void note_loss(const Arrival& arrival, Loss loss);

  const LinkOptions& options() const { return options_; }
  // Changes whenever LCP opens or closes, which ends what was inferred.
  unsigned epoch() const { return epoch_; }

 private:
  // What a packet lies inside.
  struct Nesting {
    bool fragments = false;
    bool compression = false;
    bool bundle_compression = false;
  };

  void hear(const Arrival& arrival, bool negotiates_lcp);
  void check_header(ByteView frame, const Arrival& arrival, Packet& packet) const;
  Packet read_packet(ByteView octets, const Arrival& arrival, Nesting nesting);
  Packet read_packet(uint16_t protocol, ByteView information, const Arrival& arrival,
                     Nesting nesting);
  Information read_information(uint16_t protocol, ByteView information, const Arrival& arrival,
                               Nesting nesting);
  Information dispatch(uint16_t protocol, ByteView information, const Arrival& arrival,
                       Nesting nesting);
  std::shared_ptr<ControlNote> receive_lcp(ByteView information, const Arrival& arrival);
  compression::Channel& channel_of(uint16_t protocol);
  Information decompress(uint16_t protocol, ByteView information, const Arrival& arrival,
                         Nesting nesting);
  void note_loss_above(uint16_t protocol, const Arrival& arrival, Loss loss);
  void check_compressed(CompressedPacket& packet, const Arrival& arrival, Nesting nesting) const;
  void note_uncompressed(uint16_t protocol, ByteView information, const Arrival& arrival,
                         Nesting nesting);
  Information receive_vj(uint16_t protocol, ByteView information, const Arrival& arrival,
                         Nesting nesting);
  // What a packet says for itself, inside its compression if it has any. No state moves on.
  payload::Evidence inspect(ByteView packet, const Arrival& arrival);
  payload::Evidence inspect(const fragments::Assembled& assembled, const Arrival& arrival);

  CompactDetector& detector(std::optional<Direction> direction);
  bool is_plain_packet(ByteView frame, const Arrival& arrival);
  fragments::Outcome add_compact(fse::FrameFragment& fragment, const Arrival& arrival);
  void check_compact(const fse::Header& header, Range where, const Arrival& arrival,
                     Findings& findings);
  std::shared_ptr<MultilinkFragment> receive_multilink(ByteView information, const Arrival& arrival,
                                                       Nesting nesting);
  std::optional<bool> uses_short_sequence(ByteView information, const Arrival& arrival,
                                          Source& source);
  bool skips_numbers(const multilink::Header& header, ByteView data, const Arrival& arrival,
                     Findings& findings);
  fragments::Outcome add_fragment(bool compact, fragments::Fragment fragment,
                                  const Arrival& arrival);
  bool is_whole_despite_skips(const fragments::Assembled& assembled, const Arrival& arrival);
  bool mixes_formats(const Arrival& arrival) const;
  void settle(fragments::Outcome outcome, Range where, const Arrival& arrival, Nesting nesting,
              FragmentFate& fate);
  ReassembledPacket deliver(fragments::Assembled assembled, Arrival arrival, Nesting nesting);
  ByteView prefix_of(const fragments::Assembled& assembled,
                     std::optional<Direction> direction) const;

  void on_lcp_change(LinkOptions::Change change, const Arrival& arrival);
  void move_to(std::shared_ptr<Bundle> bundle, bool mirrored);
  Arrival in_bundle(Arrival arrival) const;

  const Preferences* preferences_;
  Bundles* bundles_;
  LinkOptions options_;
  unsigned epoch_ = 0;
  PerDirection<bool> heard_;
  bool frame_lacks_address_ = false;  // the one whose packet comes next, perhaps through stock PPP
  compression::Channel link_ccp_;
  compression::Channel without_ccp_;

  fragments::Member member_;
  std::shared_ptr<Bundle> bundle_;
  bool mirrored_ = false;  // our sent is the bundle's received
  bool seeks_bundle_ = false;

  // What was inferred or noted about fragments since LCP last changed.
  struct FragmentNotes {
    PerDirection<CompactDetector> detectors;
    PerDirection<inference::MultilinkFormatDetector> multilink_formats;
    PerDirection<inference::SkipDetector> skips;
    PerDirection<std::map<uint16_t, bool>> class_is_extended;
  } notes_;
};

}  // namespace lowlink
