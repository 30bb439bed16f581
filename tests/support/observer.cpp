#include "tests/support/observer.h"

namespace lowlink::test {

Ids ids_of(const Findings& findings) {
  Ids ids;
  for (const Finding& finding : findings) ids.push_back(finding.id);
  return ids;
}

Observer::Observer(const Preferences& preferences)
    : Observer(std::make_shared<Capture>(preferences)) {}

Observer::Observer(std::shared_ptr<Capture> capture)
    : capture_(std::move(capture)),
      link_(capture_->preferences, capture_->bundles),
      octets_(capture_->preferences, link_),
      bits_(capture_->preferences, link_),
      circuit_(capture_->preferences) {}

Arrival Observer::next(std::optional<Direction> direction, size_t missing) {
  last_compressed = nullptr;
  return {++record, now, direction, missing};
}

void Observer::line(const Bytes& octets, std::optional<Direction> direction, size_t missing) {
  note(octets_.receive(octets, next(direction, missing)));
}

void Observer::bits(const Bytes& octets, Direction direction) {
  note(bits_.receive(octets, next(direction, 0)));
}

void Observer::frame(const Bytes& content, std::optional<Direction> direction, size_t missing) {
  note(content, link_.receive_frame(content, next(direction, missing)));
}

void Observer::frf9(const Bytes& pdu, std::optional<Direction> direction) {
  note(circuit_.receive(pdu, next(direction, 0)));
  if (last_compressed && last_compressed->reading &&
      last_compressed->reading->result.deliverable()) {
    packets_.push_back(last_compressed->reading->result.plaintext->octets);
  }
}

void Observer::open_lcp(const ppp::LcpOptions& for_sent, const ppp::LcpOptions& for_received) {
  for (const auto& [direction, octets] :
       handshake(ppp::protocol::lcp, write_options(for_sent), write_options(for_received))) {
    line(stuffed(addressed(octets)), direction);
  }
}

void Observer::open_ccp(const Bytes& for_sent, const Bytes& for_received) {
  for (const auto& [direction, octets] : handshake(ppp::protocol::ccp, for_sent, for_received)) {
    packet(octets, direction);
  }
}

Ids Observer::take_warnings() {
  Ids ids = take_ids();
  std::erase_if(ids, [](FindingId id) { return info_of(id).severity == Severity::note; });
  return ids;
}

void Observer::note(const Findings& findings) {
  findings_.insert(findings_.end(), findings.begin(), findings.end());
}

void Observer::note(line::Record result) {
  for (const line::Frame& found : result.frames) {
    note(found.findings);
    if (found.kind == line::Frame::Kind::text)
      chat.append(found.octets.begin(), found.octets.end());
    if (found.content) {
      note(found.payload(), *found.content);
    } else if (found.deliverable()) {
      packets_.push_back(to_bytes(found.payload()));
    }
  }
  note(result.findings);
  frames = std::move(result.frames);
}

void Observer::note(ByteView frame, const FrameContent& content) {
  note(content.findings);
  for (const CompactFragment& fragment : content.fragments) note(fragment.fate);
  if (content.packet) note(ppp::without_address(frame), *content.packet);
}

void Observer::note(ByteView octets, const Packet& result) {
  note(result.findings);
  note(result.information);
  if (!result.deliverable() || !result.information.empty() || ppp::is_control(result.protocol))
    return;
  packets_.push_back(
      ppp::make_packet(result.protocol, octets.subspan(ppp::read_protocol(octets)->size)));
}

void Observer::note(const FragmentFate& fate) {
  fates.push_back(fate);
  note(fate.findings);
  for (const ReassembledPacket& whole : fate.packets)
    note(ppp::without_address(whole.octets), whole.packet);
}

void Observer::note(const Information& information) {
  if (information.control) note(information.control->findings);
  if (information.fragment) note(information.fragment->fate);
  if (const auto& rebuilt = information.vj) {
    note(rebuilt->findings);
    if (rebuilt->deliverable())
      packets_.push_back(ppp::make_packet(ppp::protocol::ipv4, rebuilt->packet));
  }
  if (!information.compressed) return;
  const CompressedPacket& found = *information.compressed;
  last_compressed = information.compressed;
  note(found.findings);
  if (found.reading) note(found.reading->result.findings);
  if (!found.inner) return;
  const compression::Result& result = found.reading->result;
  const bool ascend = std::holds_alternative<stac::AscendFormat>(found.reading->format);
  note(
      ascend ? ppp::make_packet(result.header, result.plaintext->octets) : result.plaintext->octets,
      *found.inner);
}

}  // namespace lowlink::test
