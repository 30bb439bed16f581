#pragma once

// What the link model tells of each frame that it sends.

#include <memory>

#include "generator/faults/table.h"

namespace lowlink::link {

// Since the start of the scenario.
using Time = scenario::Duration;

enum class Role : uint8_t { payload, header, escape, code, check, delimiter, fault };

struct Label {
  Range range;
  Role role = Role::payload;
  const char* text = "";
};

// A packet of a flow, or of the link's own protocols.
struct Packet {
  std::optional<size_t> flow;  // an index of Scenario::flows
  const char* title = "";      // without a flow: "LCP Configure-Request"
  uint64_t number = 0;         // from 1, within its flow and direction
  uint16_t class_number = 0;
  Time ready{};              // when it was handed to the link
  Bytes plaintext;           // from the protocol field or NLPID on
  size_t protocol_size = 0;  // of that field
  Bytes vj;                  // the same as protocol 002D or 002F, if it became one
  std::vector<Label> vj_labels;
  Bytes compressed;  // the same after the compression layer, if it passed through
  std::vector<Label> compressed_labels;
  const faults::Fault* fault = nullptr;  // one that acted on the packet as a whole

  std::optional<size_t> changed_octet;  // within the plaintext, if that is all it did

  const Bytes& sent() const {
    if (!compressed.empty()) return compressed;
    return vj.empty() ? plaintext : vj;
  }
};

// The part of a packet that one frame carries.
struct Piece {
  std::shared_ptr<const Packet> packet;
  Range range;             // within Packet::sent()
  Range content;           // within Frame::content, with its header and any FSE after it
  size_t header_size = 0;  // of the fragment header; 0 if the packet is in no fragment
  bool compact = false;
  bool resumes = false;    // an earlier frame carried the packet's start
  bool suspended = false;  // a later frame carries its end
  Time start{};
  Time end{};
};

// What is sent between two flags. A preempted COBS frame comes as several, which share their
// content.
struct Frame {
  Direction direction = Direction::sent;
  Time start{};  // at the sender
  Time end{};
  std::vector<Piece> pieces;  // none in modem chat
  Bytes content;              // with the FCS or CRC
  size_t header_size = 0;     // address and control fields
  size_t check_size = 0;
  Bytes line;  // with flags
  scenario::Framing::Type framing{};
  const faults::Fault* fault = nullptr;
  Range content_fault;
  Range line_fault;
  bool lost = false;  // took its time on the line, but is in no capture
};

struct Layer {
  std::string name;                // "Plaintext", "VJ", "Compressed", "Frame" or "Line"
  const Packet* packet = nullptr;  // of the first three
  Bytes octets;
  std::vector<Label> labels;  // where they overlap, the later one counts
};

// A frame's octets at each layer, from the top. Works it out on each call.
std::vector<Layer> layers_of(const Frame& frame);

const char* name_of(Role role);

}  // namespace lowlink::link
