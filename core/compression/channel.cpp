#include "core/compression/channel.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/byte_reader.h"
#include "core/compression/forcing.h"
#include "core/inference/mixed_formats.h"

namespace lowlink::compression {
namespace {

using Phase = ppp::Negotiation::Phase;
using Change = ppp::Negotiation::Change;

uint16_t dcp_history_count(const Method& method) {
  const auto* parameters = std::get_if<dcp::Parameters>(&method);
  return parameters != nullptr ? parameters->history_count : 0;
}

// A direction without compression still asks for resets of the other's histories.
bool is_bare_reset_request(ByteView pdu) {
  constexpr size_t longest = 4;
  return !pdu.empty() && pdu.size() <= longest &&
         pdu[0] == (dcp::extension_bit | dcp::reset_request_bit);
}

// RFC 1974 section 2.3.1: the history of a Reset-Request or a Reset-Ack, if it names a valid one.
std::optional<uint16_t> history_named(const ppp::ControlPacket& packet, const stac::Format* format,
                                      Findings& findings) {
  // Extended mode has one history, and its senders commonly leave the number out.
  const bool numbered = packet.data.size() == 2;
  const uint16_t history = numbered ? ByteReader(packet.data).u16() : 1;
  if (format == nullptr || format->check_mode == stac::CheckMode::extended) return history;
  const int count = std::max<int>(format->history_count, 1);
  if (numbered && history >= 1 && history <= count) return history;
  findings.push_back({FindingId::stac_bad_reset,
                      fmt::format("expected a two-octet number of 1 to {}, saw {}", count,
                                  numbered ? fmt::format("{}", history)
                                           : fmt::format("{} octets", packet.data.size())),
                      {ppp::control_header_size, packet.data.size()}});
  return numbered || count > 1 ? std::nullopt : std::optional(history);
}

// Where the format cannot show a lost packet, a checksum inside is all that may.
void check_against_stale_history(Reading& reading) {
  Result& result = reading.result;
  if (!result.compressed || !result.deliverable() || shows_loss(reading.format)) return;
  if (weigh_plaintext(reading.format, result).checksum_good != false) return;
  result.findings.push_back({FindingId::compression_history_in_doubt, {}, result.data});
}

}  // namespace

Channel::Channel(Carrier carrier, const Preferences& preferences)
    : carrier_(carrier),
      preferences_(&preferences),
      dialect_(carrier == Carrier::frame_relay ? dcp::Dialect::frf9
               : preferences.draft_dialect     ? dcp::Dialect::draft
                                               : dcp::Dialect::rfc1967) {}

ControlNote Channel::receive_control(ByteView information, const Arrival& arrival) {
  ControlNote note{.phase = negotiation_.phase()};
  const auto parsed = ppp::parse_control(information, arrival, note.findings);
  if (!parsed) return note;
  const ppp::ControlPacket& packet = parsed->packet;
  if (packet.code == ppp::Code::reset_request || packet.code == ppp::Code::reset_ack) {
    if (carrier_ == Carrier::ppp) follow_reset(packet, arrival, note);
    return note;
  }

  // A Configure-Reject only echoes what its sender could not read.
  Findings unreported;
  const bool echo = packet.code == ppp::Code::configure_reject;
  const Method method = read_method(parsed->options, dialect_, echo ? unreported : note.findings);
  if (packet.code <= ppp::Code::configure_ack && !parsed->options.empty()) {
    ours_ = compression::is_ours(method);
  }
  const Change change = negotiation_.observe(packet, arrival, note.findings);
  if (change == Change::closed) before_open_ = {};
  if (packet.code == ppp::Code::configure_ack && arrival.direction) {
    std::optional<Receiver>& receiver = before_open_[*arrival.direction].receiver;
    receiver.reset();
    if (const auto* format = std::get_if<deflate::Format>(&method)) receiver.emplace(*format, true);
  }
  if (change != Change::none) {
    restart();
    for (const Direction direction : both_directions) {
      const auto format = agreed_format(direction);
      if (format && compression::is_ours(method_of(direction))) {
        note.in_force[direction] = describe(*format, false);
      }
    }
  }
  note.phase = negotiation_.phase();
  return note;
}

void Channel::presume_open(Direction captured) {
  if (negotiation_.presume_open(captured) == Change::opened) restart();
}

void Channel::close(const Arrival& cause) {
  saw_link_start_ = true;
  before_open_ = {};
  if (negotiation_.phase() != Phase::unseen) negotiation_.close(cause.direction, cause.record);
  restart();
}

void Channel::restart() {
  directed_ = {};
  undirected_ = {};
  resets_ = {};
  methods_ = {};
  resets_by_ccp_ = false;
  if (!negotiation_.is_open()) return;
  for (const Direction direction : both_directions) {
    Findings reported_before;
    methods_[direction] =
        read_method(negotiation_.acknowledged(direction)->read(), dialect_, reported_before);
  }
  ours_ = compression::is_ours(methods_.sent) || compression::is_ours(methods_.received);
  for (const Direction direction : both_directions) {
    const auto format = agreed_format(direction);
    resets_by_ccp_ = resets_by_ccp_ || (format && is_reset_by_ccp(*format));
  }
}

Method Channel::method_of(Direction direction) const {
  return with_preferences(methods_[direction], preferences_->of(direction));
}

std::optional<Format> Channel::agreed_format(Direction direction) const {
  if (!negotiation_.is_open()) return std::nullopt;
  const Method method = method_of(direction);
  const Method other = method_of(opposite(direction));
  if (const auto* format = std::get_if<stac::Format>(&method)) return *format;
  if (const auto* format = std::get_if<stac::AscendFormat>(&method)) return *format;
  if (const auto* format = std::get_if<deflate::Format>(&method)) return *format;

  const auto* parameters = std::get_if<dcp::Parameters>(
      std::holds_alternative<NoCompression>(method) ? &other : &method);
  if (parameters == nullptr) return std::nullopt;
  const uint16_t largest = std::max(dcp_history_count(method), dcp_history_count(other));
  return dcp::Format{dialect_, *parameters, dcp::history_field_size(dialect_, largest)};
}

Channel::Stream& Channel::stream(std::optional<Direction> direction) {
  Stream& stream = direction ? directed_[*direction] : undirected_;
  if (!stream.prepared) stream = {true, prepare(direction)};
  return stream;
}

template <typename Act>
void Channel::for_readings(std::optional<Direction> direction, const Act& act) {
  Stream& own = stream(direction);
  if (own.readings) act(*own.readings);
  if (own.of_other_end) act(*own.of_other_end);
}

// Null if the packet cannot be ours.
Readings* Channel::readings_for(ByteView information, const Arrival& arrival) {
  Stream& own = stream(arrival.direction);
  if (!own.readings) return nullptr;
  if (!own.readings->leaves_to_other_end(information, arrival)) return &*own.readings;
  if (!own.of_other_end) own.of_other_end = prepare_inference(arrival.direction);
  return own.of_other_end ? &*own.of_other_end : nullptr;
}

std::optional<Readings> Channel::prepare(std::optional<Direction> direction) const {
  if (carrier_ == Carrier::ppp_without_ccp) {
    // Nothing marks the first packet. Two histories that may both lack it would fit any packet, so
    // there the start of the link is taken for theirs.
    const Receiver receiver(stac::default_format, !direction && saw_link_start_);
    return Readings(std::vector(direction ? 1 : 2, receiver), Source{});
  }
  if (!negotiation_.is_open()) return prepare_inference(direction);

  std::vector<Receiver> sides;
  Source source;
  for (const Direction side : both_directions) {
    if (direction && side != *direction) continue;
    const Method method = method_of(side);
    if (std::holds_alternative<ForeignMethod>(method) && !direction && ours_) {
      return prepare_inference(direction);  // only evidence tells our packets from the others
    }
    const auto format = agreed_format(side);
    if (!format || (!direction && !compression::is_ours(method))) continue;
    const BeforeOpen& before = before_open_[side];
    const bool has_begun =
        before.receiver && before.receiver->format() == *format && !before.has_sent;
    sides.push_back(has_begun ? *before.receiver : Receiver(*format, !before.has_sent));
    source = method == methods_[side] ? Source::negotiated(negotiation_.acknowledged(side)->record)
                                      : Source::preference();
  }
  if (sides.empty()) return std::nullopt;
  // The uncompressed packets of an end that compresses nothing need a place other than the history.
  if (!direction && sides.size() == 1 && sides[0].takes_uncompressed()) sides.push_back(sides[0]);
  return Readings(std::move(sides), source);
}

std::optional<Readings> Channel::prepare_inference(std::optional<Direction> direction) const {
  const Forced& forced = preferences_->of(direction);
  std::vector<Format> formats = formats_allowed(dialect_, forced);
  const bool another_method_offered = negotiation_.phase() != Phase::unseen && !ours_;
  if (formats.empty() || (another_method_offered && !forced.compression)) return std::nullopt;
  return Readings(std::move(formats), direction ? 1 : 2, forced.compression.has_value(),
                  forced.dcp_process_mode.has_value());
}

std::optional<Finding> Channel::why_closed(std::optional<Direction> direction,
                                           ByteView information) const {
  if (!ours_ || preferences_->of(direction).compression) return std::nullopt;
  const Range all{0, information.size()};
  const char* protocol = carrier_ == Carrier::frame_relay ? "DCPCP" : "CCP";
  // Where a tap shows one direction late, the protocol may seem open again before it has heard.
  const bool crossed = negotiation_.unaware_of_restart(direction.value_or(Direction::sent));
  if (negotiation_.is_open() && !crossed) {
    if (!direction || !std::holds_alternative<NoCompression>(methods_[*direction]) ||
        (is_bare_reset_request(information) && agreed_format(*direction))) {
      return std::nullopt;
    }
    return Finding{FindingId::compression_not_open,
                   fmt::format("{} agreed on no compression in this direction", protocol), all,
                   negotiation_.acknowledged(*direction)->record};
  }
  // Without a direction, a repeated Configure-Ack can hide that both were given.
  if (!direction && negotiation_.acknowledged(Direction::sent)) return std::nullopt;
  if (!saw_link_start_ && negotiation_.may_have_opened_unseen()) return std::nullopt;
  return Finding{crossed ? FindingId::compression_crossed_restart : FindingId::compression_not_open,
                 fmt::format("expected a {} Configure-Ack in each direction first", protocol), all,
                 negotiation_.closed_in()};
}

std::optional<Decompression> Channel::receive_data(ByteView information, const Arrival& arrival) {
  if (negotiation_.note_data(arrival) == Change::opened) restart();
  Decompression packet{.direction = arrival.direction};
  if (auto finding = why_closed(arrival.direction, information)) {
    packet.findings.push_back(std::move(*finding));
    return packet;
  }
  if (arrival.direction && negotiation_.phase() == Phase::negotiating)
    before_open_[*arrival.direction].has_sent = true;
  Readings* const readings = readings_for(information, arrival);
  if (readings == nullptr) return std::nullopt;
  packet.reading = readings->receive(information, arrival);
  if (!packet.reading || !packet.reading->result.deliverable()) {
    // Of two formats, the other one may have missed a packet of its own.
    for_readings(arrival.direction, [readings](Readings& other) {
      if (&other != readings) other.note_loss(true);
    });
  }
  if (!packet.reading) return std::nullopt;

  resets_by_ccp_ = resets_by_ccp_ || is_reset_by_ccp(packet.reading->format);
  was_ascend_ = std::holds_alternative<stac::AscendFormat>(packet.reading->format);
  // The sender moved some history on, and no receiver saw which.
  if (!packet.reading->result.plaintext && any_discards(packet.reading->result.findings)) {
    readings->note_loss(false);
  }
  link_resets(packet, arrival);
  check_against_stale_history(*packet.reading);
  const std::optional<Readings>& second_format = stream(arrival.direction).of_other_end;
  if (second_format && second_format->is_claimed())
    inference::doubt_faults(packet.reading->result.findings);
  return packet;
}

payload::Evidence Channel::probe(ByteView information, const Arrival& arrival) {
  Stream& own = stream(arrival.direction);
  if (!own.readings) return {};
  const payload::Evidence evidence = own.readings->probe(information, arrival);
  if (!own.of_other_end || evidence.header_bits >= 0) return evidence;
  const payload::Evidence other = own.of_other_end->probe(information, arrival);
  return other.valid_header() ? other : evidence;
}

void Channel::receive_uncompressed(uint16_t protocol, ByteView information,
                                   const Arrival& arrival) {
  const std::optional<Direction> direction = arrival.direction;
  if (direction && !negotiation_.is_open()) {
    if (auto& receiver = before_open_[*direction].receiver)
      receiver->receive_uncompressed(ppp::make_packet(protocol, information, true), arrival);
  }
  // Without a negotiation, nothing is read before the first compressed packet.
  if (!negotiation_.is_open() && !(direction ? directed_[*direction] : undirected_).prepared)
    return;
  for_readings(direction, [&](Readings& readings) {
    if (direction && !readings.takes_uncompressed()) return;
    readings.receive_uncompressed(ppp::make_packet(protocol, information, true), arrival);
  });
}

std::optional<Finding> Channel::name_foreign_method(std::optional<Direction> direction) {
  for (const Direction each : both_directions) {
    const auto* method = std::get_if<ForeignMethod>(&methods_[each]);
    if (method == nullptr || direction.value_or(each) != each) continue;
    if (std::exchange(stream(direction).named_method, true)) break;
    return Finding{FindingId::compression_not_decoded,
                   describe(*method),
                   {},
                   negotiation_.acknowledged(each).value().record};
  }
  return std::nullopt;
}

void Channel::link_resets(Decompression& packet, const Arrival& arrival) {
  Result& result = packet.reading->result;
  const uint16_t history = result.history_number;
  const Direction side = arrival.direction.value_or(packet.reading->side);
  packet.reset = resets_.note_packet(side, result, arrival);
  if (!arrival.direction) {
    std::erase_if(result.findings, [](const Finding& finding) {
      return finding.id == FindingId::compression_reset_ignored;  // it would rest on a guess
    });
  }

  if (result.requests_reset) {
    const bool side_is_a_guess = !arrival.direction && !result.plaintext;
    const Direction wanted =
        side_is_a_guess && resets_.is_open(side, history) ? side : opposite(side);
    packet.reset_wanted = resets_.note_request(wanted, history, arrival);
    for_readings(arrival.direction, [](Readings& each) { each.suspect_loss(); });
  }
  const bool requested = packet.reset && packet.reset->request != 0;
  if (std::holds_alternative<stac::Format>(packet.reading->format) && result.announces_reset &&
      result.compressed && !requested) {
    result.findings.push_back({FindingId::stac_unrequested_flush, {}, result.sequence_field});
  }
}

void Channel::follow_reset(const ppp::ControlPacket& packet, const Arrival& arrival,
                           ControlNote& note) {
  if (!resets_by_ccp_) return;
  const bool is_request = packet.code == ppp::Code::reset_request;
  std::optional<Direction> data = arrival.direction;
  if (data && is_request) data = opposite(*data);
  const auto format = data ? agreed_format(*data) : std::nullopt;
  if (data && negotiation_.is_open() && !(format && is_reset_by_ccp(*format))) return;
  const auto* stac = format ? std::get_if<stac::Format>(&*format) : nullptr;
  const std::optional<Readings>& readings = stream(data).readings;
  const bool is_deflate = readings && readings->takes_uncompressed();
  const auto named = is_deflate ? 1 : history_named(packet, stac, note.findings);
  if (!named) return;

  const uint16_t history = *named;
  const bool received_waits = resets_.is_open(Direction::received, history);
  const Direction side = data.value_or(received_waits ? Direction::received : Direction::sent);
  if (is_request) {
    note.reset = resets_.note_request(side, history, arrival, packet.identifier);
    for_readings(data, [](Readings& each) { each.suspect_loss(); });
    return;
  }
  const auto awaited = resets_.awaited_identifier(side, history);
  // A sender of Deflate has reset whenever it sends a Reset-Ack, and Linux takes any.
  if (data && awaited && awaited != packet.identifier && !is_deflate) {
    note.findings.push_back({FindingId::stac_reset_ack_mismatch,
                             fmt::format("expected {}, saw {}", *awaited, packet.identifier),
                             {1, 1}});
    return;
  }
  note.reset = resets_.note_answer(side, history, arrival, packet.identifier);
  for_readings(data, [history](Readings& each) { each.acknowledge_reset(history); });
}

void Channel::note_loss(std::optional<Direction> direction, Loss loss) {
  if (!loss.may_be_compressed) return;
  for_readings(direction, [&loss](Readings& readings) { readings.note_loss(!loss.on_line); });
}

}  // namespace lowlink::compression
