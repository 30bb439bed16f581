#include "plugin/statistics.h"

#include <fmt/core.h>

namespace lowlink::plugin {
namespace {

int tap = -1;

// One direction of one link in the tree. It calls nothing that can longjmp.
class Counter {
 public:
  Counter(stats_tree* tree, const Decoded& decoded) : tree_(tree) {
    const int link = tick_stat_node(tree, decoded.link_name, 0, true);
    const char* direction = !decoded.direction                     ? "No direction in the capture"
                            : decoded.direction == Direction::sent ? "Sent"
                                                                   : "Received";
    node_ = tick_stat_node(tree, direction, link, true);
  }

  void count(const LineRecord& line) {
    size_t decoded = 0;
    for (const line::Frame& frame : line.record.frames) {
      count(frame);
      const bool is_frame = frame.kind == line::Frame::Kind::frame && frame.deliverable();
      decoded += is_frame ? frame.payload().size() : 0;
    }
    count(line.record.findings);
    add("Octets", group("Line"), line.length);
    // A frame may have begun in an earlier record, so this record's share can be negative.
    overhead("Framing, idle and damage", static_cast<int>(line.length) - static_cast<int>(decoded));
  }

  void count(const line::FramedRecord& record) {
    count(record.findings);
    if (record.compact) count(*record.compact);
  }

  void count(const Information& information) {
    if (information.control) count(*information.control);
    if (information.compressed) count(*information.compressed);
    if (information.vj) count(*information.vj);
    if (!information.fragment) return;
    const MultilinkFragment& fragment = *information.fragment;
    count(fragment.fate);
    if (!fragment.header) return;
    parameter(name_of(fragment.header->short_sequence ? FragmentFormat::short_sequence
                                                      : FragmentFormat::long_sequence),
              fragment.source);
    overhead("Fragments", static_cast<int>(fragment.header->size()));
    count_fragment(fragment.header->class_number, !fragment.header->ends);
  }

  void count(const compression::Result& result) {
    count(result.findings);
    if (!result.plaintext || !result.plaintext->ended) return;
    tick(result.compressed ? "Compressed packets" : "Uncompressed packets", group("Compression"));
    add("Octets before", group("Compression"), result.plaintext->octets.size());
    add("Octets after", group("Compression"), result.data.length);
    const auto ratio = static_cast<float>(result.plaintext->octets.size()) /
                       static_cast<float>(std::max<size_t>(result.data.length, 1));
    avg_stat_node_add_value_float(tree_, "Ratio of a packet", group("Compression"), false, ratio);
  }

 private:
  // A group has no count of its own, or unlike things in it would get percentages.
  int group(const char* name) { return increase_stat_node(tree_, name, node_, true, 0); }
  int tick(const std::string& name, int parent) {
    return tick_stat_node(tree_, name.c_str(), parent, true);
  }
  void add(const char* name, int parent, size_t amount) {
    increase_stat_node(tree_, name, parent, false, static_cast<int>(amount));
  }
  void overhead(const char* layer, int octets) {
    increase_stat_node(tree_, layer, group("Overhead in octets"), false, octets);
  }
  void parameter(const std::string& text, const Source& source) {
    constexpr const char* how[] = {"default", "negotiated", "inferred", "preference"};
    tick(fmt::format("{} ({})", text, how[static_cast<size_t>(source.kind)]), group("Parameters"));
  }

  void count(const Findings& findings) {
    for (const Finding& finding : findings) {
      const FindingInfo& info = info_of(finding.id);
      tick(info.name, group(info.severity == Severity::note ? "Notes" : "Errors by cause"));
    }
  }

  void count(const line::Frame& frame) {
    count(frame.findings);
    if (frame.kind == line::Frame::Kind::preempted) tick("COBS preemptions", group("Line"));
    if (frame.kind != line::Frame::Kind::frame) return;
    tick(frame.deliverable() ? "Good" : "Damaged", tick("Frames", group("Line")));
    if (!frame.deliverable()) return;
    const std::string accm = frame.accm ? fmt::format(", ACCM {:08X}", *frame.accm) : "";
    parameter(describe_framing(frame) + accm, frame.source);
    if (frame.content) count(*frame.content);
  }

  void count(const FrameContent& content) {
    count(content.findings);
    if (content.packet) count(*content.packet);
    for (const CompactFragment& fragment : content.fragments) {
      count(fragment.fate);
      if (!fragment.header) continue;
      parameter(
          fragment.header->extended ? "Extended compact fragments" : "Basic compact fragments",
          content.source);
      overhead("Fragments", static_cast<int>(fragment.where.length - fragment.data_length) +
                                (fragment.suspended ? 1 : 0));
      count_fragment(fragment.header->class_number(), fragment.suspended);
    }
  }

  int class_node(unsigned class_number) {
    return increase_stat_node(tree_, fmt::format("Class {}", class_number).c_str(),
                              group("Classes"), true, 0);
  }

  void count_fragment(unsigned class_number, bool suspended) {
    tick("Fragments", class_node(class_number));
    if (suspended) tick("Suspensions", class_node(class_number));
  }

  void count(const FragmentFate& fate) {
    count(fate.findings);
    for (const ReassembledPacket& packet : fate.packets) {
      if (packet.prefix_length > 0)
        overhead("Elided prefixes", -static_cast<int>(packet.prefix_length));
      avg_stat_node_add_value_float(tree_, "Packets, and ms from first to last fragment",
                                    class_node(packet.class_number), false,
                                    static_cast<float>(packet.duration) / 1e6F);
      count(packet.packet);
    }
  }

  void count(const Packet& packet) {
    count(packet.findings);
    count(packet.information);
  }

  void count(const vj::Result& result) {
    count(result.findings);
    tick(result.compressed ? "Compressed headers" : "Uncompressed headers", group("Van Jacobson"));
    if (result.packet.empty()) return;
    overhead("Van Jacobson",
             static_cast<int>(result.size) - static_cast<int>(result.packet.size()));
  }

  void count(const ControlNote& note) {
    count(note.findings);
    if (note.reset) tick("CCP reset packets", group("Resets"));
  }

  void count(const CompressedPacket& packet) {
    count(packet.findings);
    if (!packet.reading) return;
    const compression::Reading& reading = *packet.reading;
    const compression::Result& result = reading.result;
    count(result);
    if (reading.format_proved) {
      parameter(
          compression::describe(reading.format, reading.source.kind == Source::Kind::inferred),
          reading.source);
    }
    overhead("Compression headers", static_cast<int>(packet.size - result.data.length));
    if (result.starts_failure) tick("Receive failures", group("Resets"));
    if (result.requests_reset) tick("Reset-Requests", group("Resets"));
    if (result.announces_reset && packet.reset) tick("Reset-Acks that answer one", group("Resets"));
    if (packet.inner) count(*packet.inner);
  }

  stats_tree* tree_;
  int node_ = 0;
};

tap_packet_status count_packet(stats_tree* tree, packet_info* /*pinfo*/, epan_dissect_t* /*edt*/,
                               const void* data, tap_flags_t /*flags*/) {
  const auto& decoded = *static_cast<const Decoded*>(data);
  Counter counter(tree, decoded);
  std::visit([&counter](const auto& result) { counter.count(result); }, decoded.result);
  return TAP_PACKET_REDRAW;
}

}  // namespace

void count_in_statistics(packet_info* pinfo, const Decoded& decoded) {
  tap_queue_packet(tap, pinfo, &decoded);
}

void register_tap_point() {
  tap = register_tap("lowlink");
}

void register_statistics() {
  stats_tree_register_plugin(
      "lowlink", "lowlink", "Slow Serial Links (lowlink)", 0, count_packet, [](stats_tree*) {},
      nullptr);
}

}  // namespace lowlink::plugin
