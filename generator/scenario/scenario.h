#pragma once

// A scenario as it is after reading. scenario/keys.cpp gives each member its key and its meaning.

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "core/base/direction.h"
#include "core/cmux/cmux_sender.h"
#include "core/deflate/deflate_format.h"
#include "core/framing/framer.h"
#include "core/fse/compact_header.h"
#include "core/lzs/compressor.h"

namespace lowlink::scenario {

inline constexpr uint64_t format_version = 1;

using Duration = std::chrono::nanoseconds;

// The GSM 07.10 multiplexer that a link runs inside.
struct Cmux {
  enum class Type : uint8_t { none, basic, advanced };

  Type type = Type::none;
  uint64_t channel = 1;
  std::optional<uint64_t> frame_size;
  std::optional<uint64_t> chat_channel;

  cmux::Option option() const {
    return type == Type::advanced ? cmux::Option::advanced : cmux::Option::basic;
  }
  size_t n1() const { return frame_size.value_or(cmux::default_frame_size(option())); }
};

struct Link {
  enum class Protocol : uint8_t { ppp, frame_relay, atm, none };
  enum class DcpcpMode : uint8_t { simplest, mode1, mode2 };

  Protocol protocol = Protocol::ppp;
  uint64_t rate = 115200;
  uint64_t bits_per_octet = 10;
  Duration delay = std::chrono::milliseconds(10);
  uint64_t dlci = 100;
  bool negotiate = true;
  DcpcpMode dcpcp_mode = DcpcpMode::simplest;
  Duration peer_start{};
  bool offer_vendor = false;
  bool renegotiate = false;
  bool terminate = false;
  bool chat = false;
  Cmux cmux;
};

struct FramingOptions {
  enum class Fcs : uint8_t { fcs16, fcs32, none };

  Framing type = Framing::hdlc;
  Fcs fcs = Fcs::fcs16;
  Bytes accm{0, 0, 0, 0};
  Bytes also_escape;
  bool share_flags = true;
  bool zxe = false;
  bool preemption = false;
  bool msb_first = false;
  bool nrzi = false;
  Idle idle = Idle::flags;
  uint8_t crc = 0;  // 0 for none, or else 1 plus an index of crc_models()
  bool crc_big_endian = false;
  bool close_full_block = false;

  bool is_bare() const { return info_of(type).is_bare(); }
  bool operator==(const FramingOptions&) const = default;
};

struct Ppp {
  uint64_t mru = 1500;
  bool pfc = false;
  bool acfc = false;

  bool operator==(const Ppp&) const = default;
};

struct Prefix {
  uint64_t class_number = 0;
  Bytes octets;

  bool operator==(const Prefix&) const = default;
};

struct Fragments {
  enum class Type : uint8_t { none, compact, multilink };

  Type type = Type::none;
  bool extended = false;
  bool short_sequence = false;
  std::optional<uint64_t> classes;
  std::optional<uint64_t> size;
  uint64_t mrru = 1600;
  std::vector<Prefix> prefixes;

  // How many classes a multilink header can tell apart, or a compact one can suspend.
  uint64_t most_classes() const {
    if (type == Type::compact) return fse::first_unsuspendable_class;
    return short_sequence ? 4 : 16;
  }
  bool operator==(const Fragments&) const = default;
};

struct Compression {
  enum class Type : uint8_t { none, lzs_dcp, stac, ascend, ipcomp, deflate };
  enum class Check : uint8_t { usual, none, lcb, sequence, sequence_and_lcb, crc, extended };
  enum class Protocol : uint8_t { bundle, link, without_ccp };
  enum class Dialect : uint8_t { rfc1967, draft };

  Type type = Type::none;
  Dialect dialect = Dialect::rfc1967;
  uint64_t histories = 1;
  Check check = Check::usual;
  bool process_uncompressed = false;
  Protocol protocol = Protocol::bundle;
  lzs::Level level = lzs::Level::fast;
  bool delete_final_zero = false;
  bool always = false;
  unsigned window_bits = deflate::most_window_bits;  // it has no key: only a device lowers it

  bool operator==(const Compression&) const = default;
};

struct Headers {
  enum class Type : uint8_t { none, vj };

  Type type = Type::none;
  uint64_t slots = 16;
  bool omit_slot = true;

  bool operator==(const Headers&) const = default;
};

// The layers of one direction.
struct Stack {
  FramingOptions framing;
  Ppp ppp;
  Fragments fragments;
  Compression compression;
  Headers headers;

  bool operator==(const Stack&) const = default;
};

// How the link treats a packet.
struct Handling {
  enum class Header : uint8_t { widest, basic, alternating };

  uint64_t class_number = 0;
  bool compress = true;
  uint64_t history = 1;
  bool fragment = true;
  Header header = Header::widest;  // of compact fragments
};

struct Flow : Handling {
  enum class Type : uint8_t { udp, icmp, voice, tcp, http, raw, capture };
  enum class Content : uint8_t {
    text,
    random,
    zeros,
    worst_octet,
    worst_bits,
    worst_cobs,
    worst_fse,
    worst_lzs,
  };

  std::string name;
  Type type = Type::udp;
  Direction direction = Direction::sent;
  Duration start{};
  std::optional<Duration> interval;
  std::optional<uint64_t> rate;
  std::optional<uint64_t> count;
  std::optional<uint64_t> size;
  std::optional<uint64_t> size_to;
  uint64_t size_step = 1;
  std::optional<Content> content;
  std::optional<std::string> text;
  std::optional<Bytes> hex;
  std::optional<std::string> file;  // resolved against the scenario's folder
  std::optional<uint64_t> port;
  uint64_t ppp_protocol = 0x0021;

  bool two_way() const { return type == Type::tcp || type == Type::http; }
  bool sends_in(Direction way) const { return way == direction || two_way(); }
};

// A fault and its place. With none of `packet`, `every` and `rate`, it is at the first packet.
struct PlacedFault {
  std::string id;
  std::optional<std::string> flow;
  std::optional<Direction> direction;  // always set after reading
  std::optional<uint64_t> packet;
  std::optional<uint64_t> every;
  std::optional<double> rate;
  std::map<std::string, uint64_t> parameters;  // those that were given
};

struct Capture {
  enum class LinkType : uint8_t { line, ppp, ppp_hdlc, ppp_with_direction, frame_relay, atm };

  LinkType link_type = LinkType::line;
  std::optional<uint64_t> read_size;
  bool random_reads = false;
  bool directions = true;
  uint64_t skip = 0;
  std::optional<uint64_t> snapshot_length;
};

struct Scenario {
  std::string title;
  std::string description;
  uint64_t seed = 1;
  Link link;
  PerDirection<Stack> stacks;
  std::vector<Flow> flows;
  std::vector<PlacedFault> faults;
  Capture capture;

  bool may_carry_ipv6() const {
    return std::ranges::any_of(flows, [](const Flow& flow) {
      return flow.type == Flow::Type::capture || flow.ppp_protocol == ppp::protocol::ipv6;
    });
  }
};

}  // namespace lowlink::scenario
