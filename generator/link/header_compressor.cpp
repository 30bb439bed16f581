#include "generator/link/header_compressor.h"

#include "core/check/internet_checksum.h"
#include "generator/traffic/ip.h"

namespace lowlink::link {
namespace {

bool has_good_checksums(const Bytes& packet) {
  Bytes mended = packet;
  traffic::mend_checksums(mended);
  return mended == packet;
}

// What a TCP checksum covers of the fields that go as differences.
uint16_t sum_of_counters(ByteView packet) {
  const ByteView tcp = traffic::split_ipv4(packet).value_or(traffic::IpParts{}).payload;
  const ByteView sequence_and_ack = tcp.subspan(4, 8);
  const ByteView window = tcp.subspan(14, 2);
  return internet_checksum(word_sum(sequence_and_ack) + word_sum(window));
}

}  // namespace

HeaderCompressor::HeaderCompressor(const scenario::Setting& setting)
    : setting_(setting), sender_(setting.vj_parameters()) {}

faults::HeaderDraft HeaderCompressor::draft(const faults::PacketDraft& packet) const {
  faults::HeaderDraft draft{.compress = setting_.has_vj(), .slots_used = sender_.slots_used()};
  const bool may_be_used = draft.compress || !setting_.scenario.faults.empty();
  if (!may_be_used || packet.protocol != ppp::protocol::ipv4) return draft;
  // A captured packet's TCP checksum is often wrong, and an observer would blame that on a loss.
  if (packet.is_ip || has_good_checksums(packet.information)) {
    draft.form = sender_.form_of(packet.information);
  }
  return draft;
}

std::optional<HeaderCompressor::Sent> HeaderCompressor::send(const faults::PacketDraft& packet) {
  const faults::HeaderDraft& draft = packet.header;
  if (!draft.compress || draft.form.protocol == ppp::protocol::ipv4) return std::nullopt;
  auto [form, information, header_size] = sender_.send(packet.information, draft.lies);
  if (draft.keep) information.resize(header_size = *draft.keep);

  const bool compressed = form.protocol == ppp::protocol::vj_compressed;
  const uint16_t sum = sum_of_counters(packet.information);
  const auto [last, first] = last_sums_.try_emplace(form.slot, sum);
  const expect::HeaderFacts facts{
      .slot = form.slot,
      .compressed = compressed,
      .names_slot = !compressed || (information[0] & vj::slot_bit) != 0,
      .checksum_shows_loss = first || std::exchange(last->second, sum) != sum,
      .verdict = draft.verdict};

  std::vector<Label> labels{{{0, header_size},
                             draft.verdict.must.any() ? Role::fault : Role::header,
                             compressed ? "Compressed TCP/IP header" : "TCP/IP header with slot"}};
  if (information.size() > header_size) {
    labels.push_back({{header_size, information.size() - header_size}, Role::payload, "TCP data"});
  }
  return Sent{form.protocol, std::move(information), std::move(labels), facts};
}

}  // namespace lowlink::link
