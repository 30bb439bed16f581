#include "generator/link/fragmenter.h"

#include "core/fse/fse_stuffing.h"
#include "core/ppp/protocol.h"

namespace lowlink::link {
namespace {

using faults::FragmentDraft;
using scenario::Flow;

constexpr size_t longest_multilink_header = 4;
// An extended header, an escaped octet, and an FSE.
constexpr size_t least_room = 5;

size_t stuffed_at_most(size_t length) {
  return length + length / 4 + 1;
}

// The least length up to `most` whose cost reaches `target`, or else `most`. The cost grows by
// about one for each octet, so a few guesses usually find it.
template <typename Cost>
size_t least_reaching(size_t most, size_t target, size_t guess, Cost cost) {
  constexpr int guesses = 4;
  size_t below = 0;
  for (int round = 0; below + 1 < most; ++round) {
    const size_t length =
        round < guesses ? std::clamp(guess, below + 1, most - 1) : below + (most - below) / 2;
    const size_t found = cost(length);
    if (found == target) return length;
    (found < target ? below : most) = length;
    guess = length + target - std::min(found, length + target);
  }
  return most;
}

bool is_suspendable(const Transit& transit) {
  return transit.packet->class_number < fse::first_unsuspendable_class;
}

}  // namespace

Fragmenter::Fragmenter(const scenario::Setting& setting, Framer& framer)
    : setting_(setting), framer_(framer), multilink_(setting.stack.fragments.short_sequence) {}

void Fragmenter::add_whole(Parcel& parcel, Transit& transit, const Framer& framer,
                           bool with_address) {
  const ByteView data = framer.add_header(parcel.draft, transit.rest(), with_address);
  const size_t size = transit.packet->sent().size();
  parcel.pieces.push_back({.packet = transit.packet,
                           .range = {size - data.size(), data.size()},
                           .content = {parcel.draft.header_size, data.size()}});
  parcel.facts.pieces.push_back({transit.facts});
  parcel.draft.plain_ip = transit.plain_ip;
  append(parcel.draft.content, data);
  transit.offset = size;
  ++transit.pieces;
}

FragmentDraft Fragmenter::draft_of(const Transit& transit, size_t length) const {
  const Packet& packet = *transit.packet;
  const Flow::Header choice = setting_.scenario.flows[packet.flow.value_or(0)].header;
  const bool wide = choice == Flow::Header::widest ||
                    (choice == Flow::Header::alternating && packet.number % 2 == 0);
  return {.index = transit.pieces,
          .class_number = packet.class_number,
          .begins = transit.pieces == 0,
          .ends = length == transit.rest().size(),
          .extended = setting_.stack.fragments.extended && wide};
}

void Fragmenter::add_piece(Parcel& parcel, Transit& transit, size_t length, Piece piece,
                           const FragmentDraft& draft, expect::FragmentFacts facts) {
  piece.packet = transit.packet;
  piece.range = {transit.offset, length};
  piece.content.length = parcel.draft.content.size() - piece.content.offset;
  piece.resumes = transit.pieces > 0;
  piece.suspended = length < transit.rest().size();
  facts.class_number = draft.class_number;
  facts.begins = draft.begins;
  facts.ends = draft.ends;
  facts.readable = !draft.header;
  facts.verdict = draft.verdict;
  parcel.facts.pieces.push_back({transit.facts, transit.pieces++, !piece.suspended, facts});
  parcel.pieces.push_back(std::move(piece));
  parcel.draft.lost = parcel.draft.verdict.discards = draft.lost;
  transit.offset += length;
}

bool Fragmenter::add_multilink(Parcel& parcel, Transit& transit) {
  const scenario::Stack& stack = setting_.stack;
  const size_t usual = std::min<size_t>(stack.fragments.size.value_or(SIZE_MAX),
                                        stack.ppp.mru - longest_multilink_header);
  const size_t length = std::min(transit.fixed_piece_size.value_or(usual), transit.rest().size());
  FragmentDraft draft = draft_of(transit, length);
  const bool acted = transit.injection && transit.injection->act_on(draft);

  Bytes& content = parcel.draft.content;
  append(content, framer_.add_header(parcel.draft,
                                     ppp::make_packet(ppp::protocol::multilink, {}, stack.ppp.pfc),
                                     !stack.ppp.acfc));
  multilink::Header header;
  if (draft.header) {
    append(content, *draft.header);
  } else {
    header = multilink_.next_header(draft.class_number, draft.begins, draft.ends);
    header.sequence = draft.sequence.value_or(header.sequence + draft.sequence_offset);
    header.reserved = draft.reserved;
    header.append_to(content);
  }
  const size_t start = parcel.draft.header_size;
  const Piece piece{.content = {start}, .header_size = content.size() - start};
  if (!draft.without_data) append(content, transit.rest().first(length));
  add_piece(parcel, transit, length, piece, draft,
            {.sequence = header.sequence, .sequence_width = header.sequence_width()});
  return acted;
}

size_t Fragmenter::compact_length(const Parcel& parcel, const Transit& transit,
                                  std::optional<size_t> budget, bool follows_frame) {
  const ByteView rest = transit.rest();
  if (transit.fixed_piece_size) return std::min(*transit.fixed_piece_size, rest.size());
  if (!is_suspendable(transit)) return rest.size();

  const Bytes& content = parcel.draft.content;
  const fse::Header header =
      fse::Header::of_class(transit.packet->class_number, draft_of(transit, 0).extended, false, 0);
  const auto content_with = [&](size_t length) -> ByteView {
    scratch_ = content;
    fse::append_fragment(scratch_, header, rest.first(length), false);
    return scratch_;
  };
  const auto guess_for = [&](size_t target) {
    return target - std::min(target, content.size() + header.size() + 1);
  };

  size_t length = std::min<size_t>(rest.size(), setting_.stack.fragments.size.value_or(SIZE_MAX));
  if (budget) {
    length = least_reaching(length, *budget, guess_for(*budget), [&](size_t tried) {
      return framer_.length_of(content_with(tried), follows_frame);
    });
  }
  // One more octet may bring an escape with it, and then comes the FSE.
  const size_t full = setting_.stack.ppp.mru - 2;
  if (content.size() + header.size() + stuffed_at_most(length) <= full) return length;
  return least_reaching(length, full, guess_for(full),
                        [&](size_t tried) { return content_with(tried).size(); });
}

bool Fragmenter::add_compact(Parcel& parcel, Transit& transit, std::optional<size_t> budget,
                             bool follows_frame) {
  const size_t length = compact_length(parcel, transit, budget, follows_frame);
  FragmentDraft draft = draft_of(transit, length);
  const bool acted = transit.injection && transit.injection->act_on(draft);

  Bytes& content = parcel.draft.content;
  Piece piece{.content = {content.size()}, .compact = true};
  const ByteView data = transit.rest().first(draft.without_data ? 0 : length);
  fse::Header header;
  if (draft.header) {
    append(content, *draft.header);
    fse::stuff(data, content);
  } else {
    header = compact_.next_header(draft.class_number, draft.extended, !draft.begins);
    header.sequence = draft.sequence.value_or(header.sequence + draft.sequence_offset) &
                      ((1U << header.sequence_width()) - 1);
    fse::append_fragment(content, header, data, !draft.ends);
  }
  append(content, draft.trailer);
  piece.header_size = draft.header ? draft.header->size() : header.size();
  add_piece(parcel, transit, length, piece, draft,
            {.sequence = header.sequence,
             .sequence_width = header.suspendable() ? header.sequence_width() : 0});
  return acted;
}

bool Fragmenter::has_room(const Parcel& parcel, const Transit& transit) const {
  const size_t needed = is_suspendable(transit) ? 0 : stuffed_at_most(transit.rest().size());
  return parcel.draft.content.size() + least_room + needed <= setting_.stack.ppp.mru;
}

}  // namespace lowlink::link
