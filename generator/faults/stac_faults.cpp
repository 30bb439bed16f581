#include "generator/faults/parts.h"
#include "generator/link/messages.h"

namespace lowlink::faults::stac_faults {
namespace {

using enum FindingId;
using expect::Reach;
using ppp::Code;
using stac::CheckMode;

constexpr uint8_t identifier = 0xF0;

bool truncated(PacketDraft& draft, const Injection& by) {
  if (!spoil_compressed(draft, by, Reach::header)) return false;
  const stac::Format format = by.setting.stac_format();
  draft.keep = format.history_field_size() + format.check_field_size() - 1;
  return true;
}

bool bad_length(PacketDraft& draft, const Injection& by) {
  const uint16_t length = by.given("value").value_or(draft.information.size() + 1);
  if (length == draft.information.size() || !spoil_compressed(draft, by, Reach::data)) return false;
  draft.false_length = length;
  return true;
}

// The request concerns this direction's histories, so it goes the other way.
bool bad_reset(SessionDraft& draft, const Injection& by) {
  return by.causes(draft.messages
                       .emplace_back(link::reset_message(by.setting.reverse(), Code::reset_request,
                                                         identifier, 0))
                       .verdict);
}

// The right Reset-Ack follows. It is for history 1, and comes before any packet.
bool reset_ack_mismatch(SessionDraft& draft, const Injection& by) {
  draft.messages = {link::reset_message(by.setting.reverse(), Code::reset_request, identifier, 1),
                    link::reset_message(by.setting, Code::reset_ack, identifier + 1, 1),
                    link::reset_message(by.setting, Code::reset_ack, identifier, 1)};
  return by.causes(draft.messages[1].verdict);
}

bool unused_bits(PacketDraft& draft, const Injection& by) {
  if (!spoil_compressed(draft, by, Reach::header)) return false;
  draft.lies.header_flips = stac::unused_bits;
  return true;
}

bool missing_flush(PacketDraft& draft, const Injection& by) {
  if (!draft.compress || !block_fits(draft.information.size(), by)) return false;
  draft.lies = {.compress = false, .header_flips = stac::flushed_bit};
  draft.reach = Reach::header;
  return by.causes(draft.verdict);
}

bool extended_pfc(PacketDraft& draft, const Injection& by) {
  if (draft.protocol > 0xFF) return false;
  return draft.inner_pfc = spoil_compressed(draft, by, Reach::plaintext);
}

bool extended_zero_deleted(PacketDraft& draft, const Injection& by) {
  Bytes block = block_of(draft, by);
  if (block.back() != 0 || !spoil_compressed(draft, by, Reach::plaintext)) return false;
  block.pop_back();
  draft.lies.block = std::move(block);
  return true;
}

CheckMode mode_of(const Setting& setting) {
  return setting.has(Compression::Type::stac) ? setting.stac_format().check_mode : CheckMode::none;
}

LOWLINK_NEED(some_header, "a check value or a history number",
             s.stac_format().history_field_size() + s.stac_format().check_field_size() > 0);
LOWLINK_NEED(history_field, "two or more histories", s.stac_format().history_field_size() > 0);
LOWLINK_NEED(sequence, "Stac LZS with sequence numbers or in extended mode",
             mode_of(s) >= CheckMode::sequence);
LOWLINK_NEED(with_lcb, "Stac LZS with an LCB, or Ascend's format",
             mode_of(s) == CheckMode::lcb || s.has(Compression::Type::ascend));
LOWLINK_NEED(crc, "Stac LZS with a CRC", mode_of(s) == CheckMode::crc);
LOWLINK_NEED(ascend, "Ascend's format", s.has(Compression::Type::ascend));
LOWLINK_NEED(extended, "Stac LZS in extended mode", s.has_extended_stac());
LOWLINK_NEED(not_extended, "a mode other than extended", !s.has_extended_stac());

}  // namespace

std::vector<Fault> table() {
  using needs::negotiation;
  const std::vector<Requirement> resets{needs::stac, needs::ccp, negotiation, needs::directions,
                                        not_extended};
  return {
      {"stac.truncated",
       "The packet ends inside its header",
       "RFC 1974 2.5",
       {stac_truncated},
       {needs::stac, some_header},
       truncated},
      {"stac.bad_history",
       "The history number is out of range",
       "RFC 1974 2.5.2",
       {stac_bad_history},
       {needs::stac, negotiation, history_field},
       bad_history,
       {value_up_to(0xFFFF)},
       "Stac history number"},
      {"stac.wrong_sequence",
       "The sequence number or coherency count jumps",
       "RFC 1974 2.5.3.3, 5.3",
       {stac_sequence_gap, stac_discarded},
       {sequence},
       wrong_sequence,
       {value_up_to(stac::coherency_mask)},
       "Stac sequence number"},
      {"stac.bad_lcb",
       "The LCB is wrong",
       "RFC 1974 2.5.3.1",
       {stac_bad_lcb},
       {with_lcb},
       bad_check,
       {mask_up_to(0xFF)}},
      {"stac.bad_crc",
       "The CRC is wrong",
       "RFC 1974 2.5.3.2",
       {stac_bad_crc},
       {crc},
       bad_check,
       {mask_up_to(0xFFFF)}},
      {"stac.bad_length",
       "The plaintext length is wrong",
       "Ascend's format",
       {stac_bad_length},
       {ascend},
       bad_length,
       {value_up_to(0xFFFF)},
       "Plaintext length"},
      {"stac.bad_reset",
       "A Reset-Request names history 0",
       "RFC 1974 2.3.1",
       {stac_bad_reset},
       resets,
       bad_reset},
      {.id = "stac.reset_ack_mismatch",
       .summary = "A Reset-Ack has the wrong identifier",
       .clause = "RFC 1974 2.5.4",
       .findings = {stac_reset_ack_mismatch},
       .needs = resets,
       .inject = reset_ack_mismatch,
       .moment = Moment::ccp_open},
      {"stac.unused_bits",
       "Bits B and D are set",
       "RFC 1974 5.1",
       {stac_unused_bits},
       {extended},
       unused_bits},
      {"stac.missing_flush",
       "An uncompressed packet lacks the flushed bit",
       "RFC 1974 5.2",
       {stac_missing_flush},
       {extended},
       missing_flush},
      {"stac.extended_pfc",
       "The protocol field inside is compressed",
       "RFC 1974 5.1",
       {stac_extended_pfc},
       {extended},
       extended_pfc},
      {"stac.extended_zero_deleted",
       "The block's final zero is left out",
       "RFC 1974 5.1",
       {stac_extended_zero_deleted},
       {extended},
       extended_zero_deleted},
      {"stac.extended_expansion",
       "The packet is sent compressed although that expands it",
       "RFC 1974 5.2",
       {stac_extended_expansion},
       {extended},
       lzs_faults::expansion},
  };
}

}  // namespace lowlink::faults::stac_faults
