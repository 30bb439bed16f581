#pragma once

// One instance of CCP or DCPCP with the packets that it governs, in both directions.

#include "core/compression/ccp_options.h"
#include "core/compression/readings.h"
#include "core/compression/reset_log.h"
#include "core/link/control_note.h"
#include "core/link/loss.h"
#include "core/link/preferences.h"

namespace lowlink::compression {

struct Decompression {
  std::optional<Reading> reading;  // nothing if the packet came when none may
  Findings findings;               // why, in that case
  std::optional<Direction> direction;
  SharedReset reset;         // of this packet's own history
  SharedReset reset_wanted;  // of the opposite history, if it has R-R
};

class Channel {
 public:
  enum class Carrier : uint8_t { ppp, frame_relay, ppp_without_ccp };

  // `preferences` must outlive the channel.
  Channel(Carrier carrier, const Preferences& preferences);

  ControlNote receive_control(ByteView information, const Arrival& arrival);

  // Nothing if the packet is not ours.
  std::optional<Decompression> receive_data(ByteView information, const Arrival& arrival);

  // What the packet would say for itself. No history moves on.
  payload::Evidence probe(ByteView information, const Arrival& arrival);
  // A packet that went under its own protocol number, which Deflate puts in its history too.
  void receive_uncompressed(uint16_t protocol, ByteView information, const Arrival& arrival);
  // For a packet that is not ours: a note that names the agreed method, once in each direction.
  std::optional<Finding> name_foreign_method(std::optional<Direction> direction);

  // See Negotiation::presume_open().
  void presume_open(Direction captured);
  // LCP left the Opened state.
  void close(const Arrival& cause);
  void note_loss(std::optional<Direction> direction, Loss loss);

  bool was_ascend() const { return was_ascend_; }  // the last packet

 private:
  // The packets of one direction, or those that have none.
  struct Stream {
    bool prepared = false;
    std::optional<Readings> readings;
    std::optional<Readings> of_other_end;  // without direction, if that has another format
    bool named_method = false;
  };

  // What one direction has sent while the capture shows the negotiation still under way.
  struct BeforeOpen {
    // Linux starts Deflate's history at its own Configure-Ack, which may be before CCP opens.
    std::optional<Receiver> receiver;
    bool has_sent = false;  // a compressed packet, so that its first is not still to come
  };

  Stream& stream(std::optional<Direction> direction);
  // Calls `act` with each of the stream's readings.
  template <typename Act>
  void for_readings(std::optional<Direction> direction, const Act& act);
  Readings* readings_for(ByteView information, const Arrival& arrival);
  std::optional<Readings> prepare(std::optional<Direction> direction) const;
  std::optional<Readings> prepare_inference(std::optional<Direction> direction) const;
  std::optional<Format> agreed_format(Direction direction) const;
  Method method_of(Direction direction) const;
  std::optional<Finding> why_closed(std::optional<Direction> direction, ByteView information) const;
  void restart();
  void follow_reset(const ppp::ControlPacket& packet, const Arrival& arrival, ControlNote& note);
  void link_resets(Decompression& packet, const Arrival& arrival);

  Carrier carrier_;
  const Preferences* preferences_;
  dcp::Dialect dialect_;
  ppp::Negotiation negotiation_;
  PerDirection<Method> methods_;
  bool ours_ = false;
  bool saw_link_start_ = false;
  bool resets_by_ccp_ = false;
  bool was_ascend_ = false;
  PerDirection<BeforeOpen> before_open_;
  PerDirection<Stream> directed_;
  Stream undirected_;
  ResetLog resets_;
};

}  // namespace lowlink::compression
