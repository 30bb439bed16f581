#include "tests/fuzz/targets/promises.h"

#include "core/base/limits.h"
#include "tests/fuzz/targets/targets.h"

namespace lowlink::fuzz {
namespace {

void require_within(Range range, size_t size, const char* what) {
  if (range.offset <= size && range.length <= size - range.offset) return;
  throw std::logic_error(std::string("a range lies outside its octets: ") + what);
}

void check_findings(const Findings& findings, size_t size) {
  for (const Finding& finding : findings)
    require_within(finding.where, size, info_of(finding.id).name);
}

void check_packet(const Packet& packet, size_t size) {
  check_findings(packet.findings, size);
  check(packet.information, size);
}

void check_fate(const FragmentFate& fate, size_t size) {
  check_findings(fate.findings, size);
  for (const ReassembledPacket& packet : fate.packets) {
    require(packet.octets.size() <= max_frame + packet.prefix_length, "a packet passes the limit");
    check_packet(packet.packet, packet.octets.size() + packet.missing);
  }
}

void check_compressed(const CompressedPacket& packet, size_t size) {
  check_findings(packet.findings, size);
  if (packet.reading) check(packet.reading->result, size);
  if (!packet.inner) return;
  if (!packet.reading || !packet.reading->result.plaintext) {
    throw std::logic_error("a packet goes up without plaintext");
  }
  const lzs::Plaintext& plaintext = *packet.reading->result.plaintext;
  require(plaintext.whole(), "a packet goes up though some of it is unknown");
  // Ascend's format keeps the protocol field out of the plaintext.
  check_packet(*packet.inner, plaintext.octets.size() + 2);
}

}  // namespace

void check(const line::Record& record, size_t size) {
  check_findings(record.findings, size);
  require_within(record.unfinished, size, "unfinished octets");
  for (const line::Frame& frame : record.frames) {
    require_within(frame.in_record, size, "a frame");
    check_findings(frame.findings, frame.octets.size());
    if (frame.check) require_within(frame.check->where, frame.octets.size(), "a frame's check");
    if (frame.content) check(*frame.content, frame.payload().size());
    require(!line::describe_framing(frame).empty(), "a framing has no name");
  }
}

void check(const line::FramedRecord& record, size_t size) {
  check_findings(record.findings, size);
  if (record.fcs) require_within(record.fcs->where, size, "a framed record's FCS");
  if (record.compact) check(*record.compact, record.fcs ? record.fcs->where.offset : size);
}

void check(const FrameContent& content, size_t size) {
  check_findings(content.findings, size);
  for (const CompactFragment& fragment : content.fragments) {
    require_within(fragment.where, size, "a compact fragment");
    check_fate(fragment.fate, size);
  }
  if (content.packet) check_packet(*content.packet, size);
}

void check(const Information& information, size_t size) {
  if (information.control) check_findings(information.control->findings, size);
  if (information.compressed) check_compressed(*information.compressed, size);
  if (information.fragment) check_fate(information.fragment->fate, size);
  if (information.vj) {
    check_findings(information.vj->findings, size);
    require(information.vj->packet.size() <= std::max(max_content, size),
            "a packet passes the limit");
  }
}

void check(const compression::Result& result, size_t size) {
  check_findings(result.findings, size);
  require_within(result.history_field, size, "a history field");
  require_within(result.sequence_field, size, "a sequence field");
  require_within(result.data, size, "compressed data");
  if (result.check) require_within(result.check->where, size, "a packet's check");
  if (!result.plaintext) return;
  const size_t length = result.plaintext->octets.size();
  require(length <= std::max(max_packet, size), "plaintext passes the limit");
  size_t end = 0;
  for (const Range& unknown : result.plaintext->unknown) {
    require_within(unknown, length, "unknown octets");
    require(end == 0 || unknown.offset > end, "unknown ranges touch or are out of order");
    end = unknown.end();
  }
}

}  // namespace lowlink::fuzz
