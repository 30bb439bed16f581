#include "generator/faults/parts.h"

#include "core/deflate/deflate_sender.h"
#include "generator/traffic/ip.h"

namespace lowlink::faults {

Fault causing(FindingId finding, const char* summary, std::vector<Requirement> needs,
              decltype(Fault::inject) inject, std::vector<Parameter> parameters,
              const char* field) {
  const FindingInfo& info = info_of(finding);
  return {info.name,        summary, info.clause,           {finding},
          std::move(needs), inject,  std::move(parameters), field};
}

Fault named(const char* id, Fault fault) {
  fault.id = id;
  return fault;
}

Fault after(FindingId first, Fault fault) {
  fault.findings.insert(fault.findings.begin(), first);
  return fault;
}

Fault at(Moment moment, Fault fault) {
  fault.moment = moment;
  return fault;
}

void replace_with_size(PacketDraft& draft, const Injection& by, size_t size) {
  const Bytes payload(size - traffic::ip_header_size - traffic::udp_header_size, 'U');
  draft.protocol = by.setting.is_ppp() ? ppp::protocol::ipv4 : transmit::nlpid_ipv4;
  draft.information = traffic::udp_packet({by.setting.direction, 0, 9, 9}, payload);
  if (by.receiver.addresses) traffic::readdress(draft.information, *by.receiver.addresses);
  draft.compress = false;
}

Bytes plaintext_of(const PacketDraft& draft, const Injection& by) {
  if (by.setting.has(Compression::Type::ascend)) return draft.information;
  if (by.setting.has(Compression::Type::ipcomp)) {
    return to_bytes(traffic::split_ipv4(draft.information).value_or(traffic::IpParts{}).payload);
  }
  return ppp::make_packet(draft.protocol, draft.information,
                          draft.inner_pfc || !by.setting.is_ppp());
}

Bytes block_of(const PacketDraft& draft, const Injection& by) {
  if (by.setting.has(Compression::Type::deflate)) {
    const Bytes pdu = deflate::Sender()
                          .send(draft.protocol, draft.information, {.compress = true})
                          .value_or(Bytes{});
    return to_bytes(ByteView(pdu).subspan(deflate::sequence_field.end()));
  }
  Bytes block;
  lzs::compress(plaintext_of(draft, by), {}, lzs::Level::fast, block);
  return block;
}

bool block_fits(size_t size, const Injection& by) {
  constexpr size_t longest_headers = 64;  // IPComp's, with those of IP
  return size + longest_headers <= by.setting.max_information(true);
}

bool spoil_compressed(PacketDraft& draft, Injection& by, Reach reach) {
  if (!draft.compress) return false;
  if (!draft.lies.block) {
    // A history can only shorten the block, and extended mode forbids one that expands.
    const size_t size = block_of(draft, by).size();
    const bool expands = size >= plaintext_of(draft, by).size();
    if (!block_fits(size, by) || (expands && by.setting.has_extended_stac())) return false;
  }
  draft.lies.compress = true;
  by.impact.reach = reach;
  return by.causes_findings();
}

bool send_block(PacketDraft& draft, Injection& by, Bytes block, Reach reach) {
  if (!draft.compress) return false;
  draft.lies.block = std::move(block);
  return spoil_compressed(draft, by, reach);
}

bool stays_in_fragments(const PacketDraft& draft, const Injection& by) {
  return draft.suspendable && by.setting.stack.fragments.prefixes.empty();
}

lzs::TokenWriter raw_tokens_of(const PacketDraft& draft, const Injection& by, size_t length) {
  Bytes plaintext = plaintext_of(draft, by);
  plaintext.resize(length);
  lzs::TokenWriter writer;
  for (const uint8_t octet : plaintext) writer.raw_byte(octet);
  return writer;
}

bool frame_too_long(FrameDraft& draft, Injection& by) {
  constexpr size_t room_for_headers = 32;
  draft.content.resize(max_frame + room_for_headers, 'U');
  return by.causes_findings();
}

bool packet_too_long(PacketDraft& draft, Injection& by) {
  constexpr size_t room_for_headers = 32;
  if (!stays_in_fragments(draft, by)) return false;
  draft.information.resize(max_content + room_for_headers, 'U');
  draft.compress = false;
  draft.fragments = 3;
  return by.causes_findings();
}

bool expansion(PacketDraft& draft, Injection& by) {
  lzs::TokenWriter writer = raw_tokens_of(draft, by, plaintext_of(draft, by).size());
  writer.end_marker();
  Bytes block = writer.finish();
  return block_fits(block.size(), by) && send_block(draft, by, std::move(block), Reach::plaintext);
}

bool bad_check(PacketDraft& draft, Injection& by) {
  if (!spoil_compressed(draft, by, Reach::data)) return false;
  draft.lies.check_flips = by.argument("mask");
  return true;
}

bool bad_history(PacketDraft& draft, Injection& by) {
  const scenario::Setting& setting = by.setting;
  const size_t field_size = setting.has(Compression::Type::stac)
                                ? setting.stac_format().history_field_size()
                                : setting.dcp_format().history_field_size;
  const uint16_t number = by.given("value").value_or(0) & (field_size == 1 ? 0xFF : 0xFFFF);
  const bool valid =
      number >= 1 && number <= std::max<uint64_t>(setting.stack.compression.histories, 1);
  if (valid || !spoil_compressed(draft, by, Reach::header)) return false;
  draft.lies.history_number = number;
  return true;
}

// The model of the history finds the gap, and what follows from it.
bool wrong_sequence(PacketDraft& draft, Injection& by) {
  const uint16_t number =
      by.given("value").value_or(draft.history.next_sequence + 2) & by.setting.sequence_mask();
  const bool may_resynchronise =
      draft.history.empty &&
      (by.setting.has(Compression::Type::lzs_dcp) || by.setting.has_extended_stac());
  if (may_resynchronise || number == draft.history.next_sequence ||
      !spoil_compressed(draft, by, Reach::data)) {
    return false;
  }
  by.impact.verdict = {};
  draft.renumber = number;
  return true;
}

}  // namespace lowlink::faults
