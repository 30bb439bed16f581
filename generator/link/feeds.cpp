#include "generator/link/feeds.h"

#include <utility>

namespace lowlink::link {
namespace {

// Enough for a loss to be seen, and for the reset that follows.
constexpr unsigned most_repeats = 4;

}  // namespace

Feeds::Feeds(const scenario::Setting& setting, const Sources& sources)
    : setting_(setting), sources_(sources) {
  for (const scenario::Flow& flow : setting.scenario.flows) {
    feed_of_flow_.push_back(feeds_.size());
    if (flow.direction != setting.direction && !flow.two_way()) continue;
    feeds_.push_back({feed_of_flow_.size() - 1,
                      {flow.name, setting.direction, static_cast<uint16_t>(flow.class_number)}});
  }
}

std::optional<Time> Feeds::ready(const Feed& feed) const {
  if (feed.repeats > 0) return feed.repeat_at;
  const auto since_opening = sources_[feed.flow]->next_ready(setting_.direction);
  return since_opening ? std::optional(opened_ + *since_opening) : std::nullopt;
}

std::optional<Time> Feeds::next_ready(std::optional<uint16_t> class_number) const {
  std::optional<Time> first;
  for (const Feed& feed : feeds_) {
    if (feed.report.class_number <= class_number) continue;
    if (const auto time = ready(feed); time && (!first || time < first)) first = time;
  }
  return first;
}

std::optional<Feeds::Offer> Feeds::most_urgent(Time now,
                                               std::optional<uint16_t> class_number) const {
  std::optional<Offer> best;
  for (const Feed& feed : feeds_) {
    const uint16_t own = feed.report.class_number;
    if (own < class_number || (own == class_number && !best)) continue;
    const auto time = ready(feed);
    if (!time || *time > now || (best && own == class_number && *time >= best->ready)) continue;
    best = {feed.flow, *time};
    class_number = own;
  }
  return best;
}

traffic::Datagram Feeds::take(const Offer& offer, Packet& packet) {
  packet.flow = offer.flow;
  Feed& feed = feed_of(packet);
  packet.number = ++feed.report.packets;
  packet.class_number = feed.report.class_number;
  packet.ready = offer.ready;
  ++packets_;
  if (std::exchange(feed.repeat_at, std::nullopt)) return feed.last;
  traffic::Datagram datagram = sources_[feed.flow]->take(setting_.direction);
  if (!setting_.scenario.faults.empty()) feed.last = datagram;
  return datagram;
}

void Feeds::count(const Frame& frame, bool complete) {
  size_t content_left = 0;
  for (const Piece& piece : frame.pieces) content_left += piece.content.length;
  size_t line_left = frame.line.size();
  for (const Piece& piece : frame.pieces) {
    const Packet& packet = *piece.packet;
    FlowReport& report = feed_of(packet).report;
    const size_t share = &piece == &frame.pieces.back()
                             ? line_left
                             : line_left * piece.content.length / content_left;
    content_left -= piece.content.length;
    line_left -= share;
    report.line += share;
    if (complete) report.fragmented += piece.content.length;
    if (piece.resumes) continue;
    report.payload += packet.plaintext.size() - packet.protocol_size;
    report.plaintext += packet.plaintext.size();
    report.compressed += packet.sent().size();
    report.worst_wait = std::max(report.worst_wait, piece.start - packet.ready);
  }
}

void Feeds::ended(const Packet& packet, Time now, bool good) {
  Feed& feed = feed_of(packet);
  const Time arrival = now + setting_.scenario.link.delay;
  feed.ended_well = good;
  feed.report.worst_delay = std::max(feed.report.worst_delay, arrival - packet.ready);
  if (feed.repeats == 0) {
    sources_[feed.flow]->sent(setting_.direction, now - opened_, arrival - opened_);
  }
}

bool Feeds::repeat_last_packets(Time now) {
  bool any = false;
  for (Feed& feed : feeds_) {
    if (feed.ended_well || feed.repeats == most_repeats) continue;
    ++feed.repeats;
    feed.repeat_at = now;
    any = true;
  }
  return any;
}

void Feeds::add_reports(std::vector<FlowReport>& reports) const {
  for (const Feed& feed : feeds_) reports.push_back(feed.report);
}

}  // namespace lowlink::link
