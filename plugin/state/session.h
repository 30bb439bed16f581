#pragma once

// All that is known of the open capture: its links, and what was decoded in each frame.

#include <deque>

#include "core/carrier/ftdi.h"
#include "core/carrier/tcp_connection.h"
#include "core/line/bit_line.h"
#include "core/line/framed_line.h"
#include "core/line/octet_line.h"
#include "core/link/frame_relay_circuit.h"
#include "core/link/tunnel.h"
#include "plugin/state/carrier.h"
#include "plugin/state/dependencies.h"
#include "plugin/state/proto_data.h"

namespace lowlink::plugin {

// One line, circuit or tunnel. Each receiver is made when first needed.
struct Link {
  std::string name;
  std::unique_ptr<PppLink> ppp;
  std::unique_ptr<line::OctetLine> octets;
  std::unique_ptr<line::BitLine> bits;
  PerDirection<std::unique_ptr<line::CobsLine>> cobs;
  line::FramedLine framed;
  carrier::FtdiDetector ftdi;
  std::unique_ptr<carrier::TcpConnection> tcp;
  PerDirection<bool> after_gap;  // in the TCP stream, and no frame has ended since

  std::unique_ptr<FrameRelayCircuit> frame_relay;
  // On a line; on its circuits, how many they know of.
  PerDirection<uint64_t> damaged_frames;
  PerDirection<uint64_t> unread_frames;
  PerDirection<bool> was_cut;  // the last record

  std::unique_ptr<Tunnel> tunnel;
  std::map<uint32_t, std::string> session_names;

  FrameChain frames;
  bool has_state = false;  // what a frame holds may depend on those before it
  bool in_bundle = false;  // and on those of other links
};

struct LineRecord {
  line::Record record;
  size_t length = 0;
  // The line's octets lie at `where` among the carrier's, unless they had to be gathered.
  Range where;
  std::optional<Bytes> gathered;
  Pieces segments;             // of TCP, if they were gathered from other frames
  const char* held = nullptr;  // why a later frame shows them instead
};

// What one call of a dissector of ours decoded.
struct Decoded {
  const char* link_name = "";
  const Link* link = nullptr;
  std::optional<Direction> direction;
  std::variant<LineRecord, line::FramedRecord, Information, compression::Result> result;
  std::vector<Decoded> more;  // further stretches of a line, which a TCP segment has released
};

class Session {
 public:
  explicit Session(Preferences preferences) : preferences_(std::move(preferences)) {}

  const Preferences& preferences() const { return preferences_; }
  Link& link(const LinkKey& key);
  PppLink& ppp(Link& link);
  Tunnel& tunnel(Link& link);

  // Makes the frame depend on the earlier ones of each link that link() has given since the last
  // call, if that link has state. `decoded` is what those links made of the frame.
  void chain_frame(packet_info* pinfo, const Decoded* decoded, bool only_pass);

  // What later passes need.
  struct Store {
    std::deque<Decoded> decoded;
    std::deque<ProtoDataLists> proto_data;
  };

  // It lasts for as long as the file is open or, if `only_pass`, until the next frame.
  Store& store(RecordNumber frame, bool only_pass);

 private:
  Preferences preferences_;
  Bundles bundles_{preferences_};
  std::map<LinkKey, Link> links_;
  std::vector<Link*> used_;
  FrameChain bundled_frames_;
  Store of_file_;
  Store of_this_frame_;
  RecordNumber this_frame_ = 0;
};

// Starts and ends a session with each file, and with each change of preferences.
void register_session();

// Null while no file is open.
Session* current_session();

// Fills in `direction` and gives the octets to a link. It must not call what can longjmp.
using Decoder = std::optional<Decoded> (*)(Session&, ByteView, Arrival&, tvbuff_t*, packet_info*,
                                           const void* data);

// The plugin decodes once: `decoder` runs on the first pass only, and later passes get what it
// gave. `trailer` octets at the end of `tvb` are left out.
const Decoded* decode_once(Decoder decoder, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree,
                           const void* data = nullptr, size_t trailer = 0);

}  // namespace lowlink::plugin
