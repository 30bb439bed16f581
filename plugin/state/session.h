#pragma once

// All that is known of the open capture: its links, and what was decoded in each frame.

#include <deque>

#include "core/line/bit_line.h"
#include "core/line/framed_line.h"
#include "core/line/octet_line.h"
#include "core/link/frame_relay_circuit.h"
#include "core/link/tunnel.h"
#include "plugin/state/carrier.h"

namespace lowlink::plugin {

// One line, circuit or tunnel. Each receiver is made when first needed.
struct Link {
  std::string name;
  std::unique_ptr<PppLink> ppp;
  std::unique_ptr<line::OctetLine> octets;
  std::unique_ptr<line::BitLine> bits;
  PerDirection<std::unique_ptr<line::CobsLine>> cobs;
  line::FramedLine framed;
  std::optional<bool> ftdi;

  std::unique_ptr<FrameRelayCircuit> frame_relay;
  PerDirection<uint64_t> lost_frames;  // on a line; on its circuits, how many they know of

  std::unique_ptr<Tunnel> tunnel;
  std::map<uint32_t, std::string> session_names;
};

struct LineRecord {
  line::Record record;
  size_t length = 0;
  std::optional<Bytes> without_status;  // the record's octets, if a carrier's own lay among them
};

// What one call of a dissector of ours decoded.
struct Decoded {
  const char* link_name = "";
  const Link* link = nullptr;
  std::optional<Direction> direction;
  std::variant<LineRecord, line::FramedRecord, Information, compression::Result> result;
};

class Session {
 public:
  explicit Session(Preferences preferences) : preferences_(std::move(preferences)) {}

  const Preferences& preferences() const { return preferences_; }
  Link& link(const LinkKey& key);
  PppLink& ppp(Link& link);
  Tunnel& tunnel(Link& link);

  // Keeps `decoded` for as long as the file is open or, if `only_pass`, until the next frame.
  const Decoded* keep(Decoded decoded, RecordNumber frame, bool only_pass);

 private:
  Preferences preferences_;
  Bundles bundles_{preferences_};
  std::map<LinkKey, Link> links_;
  std::deque<Decoded> kept_;
  std::deque<Decoded> of_this_frame_;
  RecordNumber this_frame_ = 0;
};

// Starts and ends a session with each file, and with each change of preferences.
void register_session();

// Fills in `direction` and gives the octets to a link. It must not call what can longjmp.
using Decoder = std::optional<Decoded> (*)(Session&, ByteView, Arrival&, tvbuff_t*, packet_info*,
                                           const void* data);

// The plugin decodes once: `decoder` runs on the first pass only, and later passes get what it
// gave. `trailer` octets at the end of `tvb` are left out.
const Decoded* decode_once(Decoder decoder, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree,
                           const void* data = nullptr, size_t trailer = 0);

}  // namespace lowlink::plugin
