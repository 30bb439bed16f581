#include "core/compression/weighing.h"

namespace lowlink::compression {
namespace {

constexpr int fault_bits = 16;
constexpr int checksum_bits = 16;
constexpr int sequence_bits = 8;
constexpr int history_number_bits = 4;
constexpr int dcp_header_bits = 4;
constexpr int ascend_length_bits = 12;
// Measured from below: a block of random bits ends in a marker less often than this.
constexpr int whole_marker_bits = 7;
constexpr int shortened_marker_bits = 4;

payload::Evidence weigh_plaintext(const Format& format, const Result& result) {
  if (!result.plaintext) return {};
  const ByteView start = result.plaintext->known_prefix();
  const bool whole = result.plaintext->whole();
  if (std::holds_alternative<stac::AscendFormat>(format)) {
    return payload::weigh_information(result.header, start, whole);
  }
  const auto* dcp = std::get_if<dcp::Format>(&format);
  if (dcp != nullptr && dcp->dialect == dcp::Dialect::frf9) {
    return payload::weigh_nlpid_packet(start, whole);
  }
  return payload::weigh_ppp_packet(start, whole);
}

bool is_fault(const Finding& finding) {
  return info_of(finding.id).severity != Severity::note && finding.id != FindingId::dcp_discarded &&
         finding.id != FindingId::stac_discarded;
}

int weigh_sequence(SequenceFit fit) {
  switch (fit) {
    case SequenceFit::in_order: return sequence_bits;
    case SequenceFit::far_off: return -sequence_bits;
    default: return 0;
  }
}

int weigh_history_number(const Receiver::Trial& trial) {
  if (trial.result.history_field.length == 0) return 0;
  if (!trial.new_history) return history_number_bits;
  return trial.result.history_number > 0xFF ? -3 * history_number_bits : -history_number_bits;
}

int weigh_end_marker(const Result& result) {
  if (result.end_bit == 0 || !result.zero_padding) return 0;
  return result.end_bit <= 8 * result.data.length ? whole_marker_bits : shortened_marker_bits;
}

// What a format's own header proves, once the rest has raised no fault.
int weigh_header(const Format& format, const Result& result, const payload::Evidence& inner) {
  if (!result.compressed || !result.plaintext) return 0;
  if (std::holds_alternative<dcp::Format>(format)) return dcp_header_bits;
  if (!std::holds_alternative<stac::AscendFormat>(format) || inner.header_bits <= 0) return 0;
  const int first_protocol_octet_bits = 8;  // it is in clear, so there even without a history
  return first_protocol_octet_bits + (result.plaintext->ended ? ascend_length_bits : 0);
}

}  // namespace

Weight weigh(const Format& format, const Receiver::Trial& trial, const Arrival& arrival) {
  const Result& result = trial.result;
  Weight weight{.inner = weigh_plaintext(format, result)};
  const int faults = static_cast<int>(std::ranges::count_if(result.findings, is_fault));
  const bool stray_padding = result.end_bit != 0 && !result.zero_padding;
  const bool ended_before_cut = result.end_bit != 0 && arrival.missing > 2;
  weight.faulty = faults > 0 || stray_padding || ended_before_cut || weight.inner.header_bits < 0;

  const bool verified = result.check && result.check->good();
  const int shown = weight.inner.header_bits + (weight.inner.confirmed() ? checksum_bits : 0) +
                    (verified ? 8 * static_cast<int>(result.check->where.length) : 0) +
                    (weight.faulty ? 0 : weigh_header(format, result, weight.inner));

  // A bad checksum takes back what the header gave: copies from a wrong history make good headers.
  const int garbled = weight.inner.checksum_good == false ? weight.inner.header_bits + 8 : 0;
  weight.fit = shown - garbled - fault_bits * faults + weigh_sequence(result.sequence_fit) +
               weigh_history_number(trial) - (stray_padding || ended_before_cut ? fault_bits : 0);
  if (!weight.faulty) {
    // Other protocols count their packets too, so a number in order adds little, and only to LZS.
    const int marker = weigh_end_marker(result);
    const bool counted = marker > 0 && result.sequence_fit == SequenceFit::in_order;
    weight.proof = shown + marker + (counted ? 2 : 0);
  }
  return weight;
}

bool could_be_plain_mppc(ByteView information) {
  constexpr size_t header_size = 2;
  constexpr uint8_t compressed_or_encrypted = 0x30;
  return information.size() > header_size && (information[0] & compressed_or_encrypted) == 0 &&
         payload::weigh_ppp_packet(information.subspan(header_size), false).header_bits > 0 &&
         information[header_size] == 0;
}

}  // namespace lowlink::compression
