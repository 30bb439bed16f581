// One interface of a capture, as it would be on a line.

#include <set>

#include "generator/io/capture/link_header.h"
#include "generator/io/capture/reader.h"
#include "generator/io/error.h"
#include "generator/io/text/wording.h"
#include "generator/live/playlist/playlist.h"

namespace lowlink::live {
namespace {

using capture::LinkType;
using Warnings = std::vector<std::string>;

enum class Content : uint8_t { line, frame, other };

Content content_of(const capture::StoredRecord& record) {
  switch (record.link_type) {
    case LinkType::ppp:
    case LinkType::ppp_hdlc:
    case LinkType::ppp_with_direction:
    case LinkType::frame_relay: return Content::frame;
    case LinkType::upper_pdu:
      if (record.dissector_name == capture::ppp_frame_dissector) return Content::frame;
      return framing_of_dissector(record.dissector_name) ? Content::line : Content::other;
    default: return Content::other;
  }
}

// A capture that was cut off still gives what it holds.
std::optional<capture::StoredRecord> next_record(capture::Reader& reader, Warnings& warnings) {
  try {
    return reader.next();
  } catch (const Error& error) {
    warnings.push_back(fmt::format("{}; the rest is left out", error.what()));
    return std::nullopt;
  }
}

// Captures may leave out the address and control fields, which LCP must always have.
Bytes whole_frame(ByteView content, LinkType link_type) {
  Bytes whole;
  if (link_type != LinkType::frame_relay && starts_with(content, {0xC0, 0x21})) {
    whole = {hdlc::all_stations, hdlc::unnumbered_information};
  }
  append(whole, content);
  return whole;
}

Warnings play_capture(InputFile input, const CaptureOptions& options, const FrameHandler& handle) {
  capture::Reader reader(std::move(input), capture::Reader::Interfaces::any);
  const FramingFormat format = options.framing.value_or(FramingFormat{});
  PerDirection<Framer> framers{Framer(format), Framer(format)};
  Warnings warnings;
  uint64_t elsewhere = 0;
  uint64_t cut = 0;
  uint64_t cut_frames = 0;
  uint64_t undirected = 0;
  while (const auto record = next_record(reader, warnings)) {
    const Content content = content_of(*record);
    const bool raw = content == Content::line;
    if (record->interface != options.interface || content == Content::other) {
      ++elsewhere;
      continue;
    }
    (raw ? cut : cut_frames) += record->missing > 0 ? 1 : 0;
    undirected += record->direction || raw ? 0 : 1;
    if (!raw && record->missing > 0) continue;
    const Direction direction = record->direction.value_or(Direction::sent);
    const Bytes line =
        raw ? to_bytes(record->octets)
            : framers[direction].frame(whole_frame(record->octets, record->link_type));
    if (!line.empty() && !handle({record->number, record->time, direction, line})) break;
  }
  const auto warn = [&](uint64_t count, std::string_view what) {
    if (count > 0) warnings.push_back(fmt::format("{}: {}", what, counted(count, "frame")));
  };
  warn(elsewhere, "left out (another interface, or not a serial line)");
  warn(cut, "cut by the snapshot length");
  warn(cut_frames, "left out (cut by the snapshot length)");
  warn(undirected, "taken as sent (no direction)");
  for (std::string& each : damage_warnings(reader.input())) warnings.push_back(std::move(each));
  return warnings;
}

// Nothing if the capture is empty, or holds only other PDUs. Its octets do not last.
std::optional<capture::StoredRecord> first_to_send(InputFile input,
                                                   std::optional<uint32_t> interface) {
  capture::Reader reader(std::move(input), capture::Reader::Interfaces::any);
  std::optional<LinkType> unfit;
  std::set<uint32_t> others;
  Warnings damage;
  while (auto record = next_record(reader, damage)) {
    const bool is_chosen = record->interface == interface.value_or(record->interface);
    const bool fits = content_of(*record) != Content::other;
    if (is_chosen && fits) return record;
    if (fits) others.insert(record->interface);
    if (is_chosen && !unfit) unfit = record->link_type;
  }
  const std::string& name = reader.input().name();
  if (interface && !others.empty()) {
    std::vector<std::string> numbers;
    numbers.reserve(others.size());
    for (const uint32_t number : others) numbers.push_back(std::to_string(number));
    fail("{} has no frame to send on interface {}{}; try --interface {}", name, *interface,
         unfit ? ", whose link type is " + capture::describe(*unfit) : "", listed(numbers, "or"));
  }
  if (!unfit || unfit == LinkType::upper_pdu) return std::nullopt;
  fail(
      "{} has link type {}, which is not a serial line, PPP or Frame Relay; a scenario can "
      "carry its IP packets",
      name, static_cast<int>(*unfit));
}

}  // namespace

Playlist capture_playlist(const Opener& open, const CaptureOptions& options) {
  const std::string name = open().name();
  const std::optional<capture::StoredRecord> first = first_to_send(open(), options.interface);
  std::string dissector = info_of(options.framing.value_or(FramingFormat{}).framing).dissector;
  if (first && first->link_type == LinkType::upper_pdu) {
    if (options.framing) {
      fail<UsageError>("--framing needs a PPP or Frame Relay capture, and {} holds a raw line",
                       name);
    }
    if (content_of(*first) == Content::line) dissector = first->dissector_name;
  }
  const CaptureOptions chosen{options.framing, first ? first->interface : options.interface};
  return {name, dissector,
          [=](const FrameHandler& handle) { return play_capture(open(), chosen, handle); }};
}

}  // namespace lowlink::live
