#include "generator/transmit/compressor.h"

#include "core/base/byte_reader.h"

namespace lowlink::transmit {
namespace {

using Method = scenario::Compression::Type;

// Labels fields one after another. A field that was lied about is marked as a fault.
class FieldLabels {
 public:
  explicit FieldLabels(std::vector<Label>& labels) : labels_(labels) {}

  void add(size_t length, Role role, const char* text, bool lied = false) {
    if (length > 0) labels_.push_back({{offset_, length}, lied ? Role::fault : role, text});
    offset_ += length;
  }
  void add_data(size_t end, bool compressed, bool lied) {
    add(end - offset_, Role::payload, compressed ? "LZS block" : "Uncompressed data", lied);
  }

 private:
  std::vector<Label>& labels_;
  size_t offset_ = 0;
};

}  // namespace

Compressor::Compressor(const scenario::Options& options)
    : options_(options),
      dcp_format_(options.dcp_format()),
      stac_format_(options.stac_format()),
      sender_options_{options.stack.compression.level, options.stack.compression.delete_final_zero,
                      options.stack.compression.always, options.max_information(true)} {}

bool Compressor::fits(const scenario::Options& options) const {
  return options.stack.compression == options_.stack.compression &&
         options.dcp_format() == dcp_format_ &&
         options.max_information(true) == sender_options_.max_information;
}

Compressor::History& Compressor::history(uint16_t number) {
  if (const auto found = histories_.find(number); found != histories_.end()) return found->second;
  History history{dcp::Sender(dcp_format_, sender_options_)};
  if (options_.has(Method::stac)) history.sender = stac::Sender(stac_format_, sender_options_);
  if (options_.has(Method::ascend)) history.sender = stac::AscendSender(sender_options_.level);
  if (options_.has(Method::deflate)) {
    history.sender = deflate::Sender({options_.stack.compression.window_bits}, sender_options_);
  }
  return histories_.emplace(number, std::move(history)).first->second;
}

uint16_t Compressor::next_sequence(const History& history) const {
  const uint64_t count = history.packets + history.sequence_shift;
  return (options_.first_sequence() + count) & options_.sequence_mask();
}

HistoryView Compressor::view(uint16_t number) {
  const History& state = history(number);
  return {number, state.packets == 0, state.empty, next_sequence(state), state.octets_since_reset};
}

std::optional<Compressor::Pdu> Compressor::send(ByteView plaintext, const PacketDraft& draft,
                                                FrameNumber frame) {
  const uint16_t number = draft.history.number;
  if (draft.clears_history) reset(number);
  History& state = history(number);
  if (draft.renumber) state.sequence_shift += *draft.renumber - next_sequence(state);
  compression::Lies lies = draft.lies;
  lies.sequence = next_sequence(state);

  const bool fresh = state.empty;
  std::optional<Pdu> pdu;
  switch (options_.stack.compression.type) {
    case Method::stac: pdu = send_stac(state, plaintext, number, lies); break;
    case Method::ascend: pdu = send_ascend(state, draft); break;
    case Method::deflate: pdu = send_deflate(state, draft, lies); break;
    default: pdu = send_dcp(state, plaintext, number, lies);
  }
  if (!pdu) return std::nullopt;
  for (Label& label : pdu->labels) {
    if (draft.renumber && std::string_view(label.text) == "Sequence number")
      label.role = Role::fault;
  }

  PduInfo& info = pdu->info;
  info.history = number;
  info.fresh = fresh || info.fresh;
  info.entered_before = state.entered;
  ++state.packets;
  if (info.fresh) state.filled_from = frame;
  pdu->needs_from = info.compressed ? state.filled_from : frame;
  if (info.enters_history) {
    ++state.entered;
    state.empty = false;
    state.octets_since_reset += plaintext.size();
  }
  return pdu;
}

std::optional<Compressor::Pdu> Compressor::send_dcp(History& history, ByteView plaintext,
                                                    uint16_t number,
                                                    const compression::Lies& lies) const {
  const dcp::Parameters& parameters = dcp_format_.parameters;
  const size_t sequence_size = parameters.has_sequence() ? 1 : 0;
  const size_t header_size = 1 + dcp_format_.history_field_size + sequence_size;
  auto& sender = std::get<dcp::Sender>(history.sender);
  std::optional<dcp::Sender> before;
  if (header_size + plaintext.size() > sender_options_.max_information) before = sender;

  Pdu pdu{sender.send(plaintext, number, false, lies)};
  const bool compressed = (pdu.octets[0] & dcp::compressed_bit) != 0;
  if (before && !compressed) {
    // With a header it would exceed the MRU, so it passes by.
    sender = std::move(*before);
    return std::nullopt;
  }

  const bool processed =
      compressed || parameters.process_mode == dcp::ProcessMode::process_uncompressed;
  pdu.info = {.sequence = sequence_size > 0 ? lies.sequence : std::nullopt,
              .compressed = compressed,
              .acknowledges = (pdu.octets[0] & dcp::reset_ack_bit) != 0,
              .enters_history = processed && parameters.history_count > 0};
  const size_t lcb_size = compressed && parameters.has_lcb() ? 1 : 0;
  FieldLabels fields(pdu.labels);
  fields.add(1, Role::header, "DCP header", lies.header_flips != 0);
  fields.add(dcp_format_.history_field_size, Role::header, "History number",
             lies.history_number.has_value());
  fields.add(sequence_size, Role::header, "Sequence number");
  fields.add_data(pdu.octets.size() - lcb_size, compressed, lies.block.has_value());
  fields.add(lcb_size, Role::check, "LCB", lies.check_flips != 0);
  return pdu;
}

std::optional<Compressor::Pdu> Compressor::send_stac(History& history, ByteView plaintext,
                                                     uint16_t number,
                                                     const compression::Lies& lies) const {
  using stac::CheckMode;
  const CheckMode mode = stac_format_.check_mode;
  auto& sender = std::get<stac::Sender>(history.sender);
  std::optional<stac::Sender> before;
  if (mode == CheckMode::extended && 2 + plaintext.size() > sender_options_.max_information)
    before = sender;

  auto octets = sender.send(plaintext, number, lies);
  const uint16_t bits =
      octets && mode == CheckMode::extended ? ByteReader(*octets).u16() : stac::compressed_bit;
  const bool compressed = octets && (bits & stac::compressed_bit) != 0;
  if (before && !compressed) {
    sender = std::move(*before);
    return std::nullopt;
  }
  if (!compressed) history.empty = true;
  if (!octets) return std::nullopt;

  Pdu pdu{std::move(*octets)};
  pdu.info = {.sequence = mode >= CheckMode::sequence ? lies.sequence : std::nullopt,
              .compressed = compressed,
              .acknowledges = (bits & stac::flushed_bit) != 0,
              .fresh = !compressed,
              .enters_history = compressed && stac_format_.history_count > 0};
  FieldLabels fields(pdu.labels);
  fields.add(stac_format_.history_field_size(), Role::header, "History number",
             lies.history_number.has_value());
  const bool numbered = mode >= CheckMode::sequence;
  fields.add(stac_format_.check_field_size(), numbered ? Role::header : Role::check,
             numbered ? "Sequence number" : (mode == CheckMode::crc ? "CRC" : "LCB"),
             lies.check_flips != 0 || lies.header_flips != 0);
  fields.add_data(pdu.octets.size(), compressed, lies.block.has_value());
  return pdu;
}

Compressor::Pdu Compressor::send_ascend(History& history, const PacketDraft& draft) {
  Pdu pdu{std::get<stac::AscendSender>(history.sender)
              .send(draft.protocol, draft.information, draft.lies, draft.false_length)};
  pdu.info = {.compressed = true, .enters_history = true};
  FieldLabels fields(pdu.labels);
  fields.add(2, Role::header, "Inner protocol");
  fields.add(2, Role::header, "Plaintext length", draft.false_length.has_value());
  fields.add(1, Role::header, "Not understood");
  fields.add_data(pdu.octets.size() - 2, true, draft.lies.block.has_value());
  fields.add(1, Role::check, "LCB", draft.lies.check_flips != 0);
  fields.add(1, Role::header, "Not understood");
  return pdu;
}

Compressor::Pdu Compressor::send_deflate(History& history, const PacketDraft& draft,
                                         compression::Lies lies) {
  if (!draft.compress) lies.compress = false;
  auto octets =
      std::get<deflate::Sender>(history.sender).send(draft.protocol, draft.information, lies);
  if (!octets) return {.info = {.native = true, .enters_history = true}};

  Pdu pdu{std::move(*octets)};
  pdu.info = {.sequence = lies.sequence, .compressed = true, .enters_history = true};
  constexpr size_t header_size = deflate::sequence_field.length;
  FieldLabels fields(pdu.labels);
  fields.add(header_size, Role::header, "Sequence number");
  fields.add(pdu.octets.size() - header_size, Role::payload, "Deflate blocks",
             lies.block.has_value());
  return pdu;
}

Compressor::Pdu Compressor::send_reset_request(uint16_t number) {
  History& state = history(number);
  Pdu pdu{std::get<dcp::Sender>(state.sender).send_reset_request(number)};
  pdu.info = {.history = number, .has_data = false};
  if (pdu.octets.size() > 1 + dcp_format_.history_field_size) {
    pdu.info.sequence = pdu.octets.back() = next_sequence(state);
    ++state.packets;
  }
  return pdu;
}

void Compressor::reset(uint16_t number) {
  History& state = history(number);
  if (auto* sender = std::get_if<deflate::Sender>(&state.sender)) {
    sender->reset();
    state.packets = state.entered = state.sequence_shift = 0;
  }
  if (auto* sender = std::get_if<dcp::Sender>(&state.sender)) sender->reset(number);
  if (auto* sender = std::get_if<stac::Sender>(&state.sender)) sender->reset(number);
  if (options_.has(Method::ascend)) state.sender = stac::AscendSender(sender_options_.level);
  state.empty = true;
  state.octets_since_reset = 0;
}

}  // namespace lowlink::transmit
