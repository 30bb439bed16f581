#pragma once

#include "core/check/crc.h"
#include "core/check/fcs.h"
#include "core/dcp/dcp_format.h"
#include "core/ppp/lcp_options.h"
#include "core/stac/stac_format.h"
#include "core/vj/vj_format.h"
#include "generator/scenario/scenario.h"

namespace lowlink::scenario {

// One direction of a scenario, in the terms of the senders.
struct Setting {
  Setting(const Scenario& whole, Direction way)
      : scenario(whole), direction(way), stack(whole.stacks[way]) {}

  Setting reverse() const { return {scenario, opposite(direction)}; }

  bool is_ppp() const { return scenario.link.protocol == Link::Protocol::ppp; }
  bool has(Framing::Type type) const { return stack.framing.type == type; }
  bool has(Fragments::Type type) const { return stack.fragments.type == type; }
  bool has(Compression::Type type) const { return stack.compression.type == type; }
  bool has_fragments() const { return !has(Fragments::Type::none); }
  bool has_vj() const { return stack.headers.type == Headers::Type::vj; }
  // Whether compression lies between the link and IP, as all but IPComp does.
  bool compresses_link() const;
  // Whether a frame's meaning depends on earlier ones.
  bool is_layered() const { return has_fragments() || compresses_link() || has_vj(); }
  bool has_extended_stac() const;
  bool negotiates_compression() const;
  bool uses_mode1() const;

  bool captures_line() const { return scenario.capture.link_type == Capture::LinkType::line; }
  bool captures_negotiation() const {
    return scenario.link.negotiate && scenario.capture.skip == 0;
  }

  FcsWidth fcs() const;
  TrailingCrc crc() const;
  uint32_t accm() const;
  // The number of suspendable classes.
  uint8_t classes() const;
  // Empty if the class has none.
  ByteView prefix(uint16_t class_number) const;
  // The longest information field of a packet.
  size_t max_information(bool in_fragments) const;
  uint16_t compression_protocol() const;
  uint16_t ccp_protocol() const;
  dcp::Format dcp_format() const;
  stac::Format stac_format() const;
  // The bits of the sequence number or coherency count, where the compression has one.
  uint16_t sequence_mask() const;
  uint16_t first_sequence() const;
  vj::Parameters vj_parameters() const;
  // What the receiving end asks for.
  ppp::LcpOptions lcp_options() const;
  // Its option of CCP or DCPCP; empty for no compression.
  Bytes compression_option() const;
  // Its option of IPCP; empty for no header compression.
  Bytes header_option() const;

  const Scenario& scenario;
  const Direction direction;
  const Stack& stack;
};

}  // namespace lowlink::scenario
