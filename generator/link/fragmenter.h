#pragma once

#include "core/fse/fse_sender.h"
#include "core/multilink/multilink_header.h"
#include "generator/link/framer.h"

namespace lowlink::link {

// Puts one direction's packets, or fragments of them, into frames.
class Fragmenter {
 public:
  Fragmenter(const scenario::Setting& setting, Framer& framer);

  // For a packet that is in no fragment.
  static void add_whole(Parcel& parcel, Transit& transit, const Framer& framer, bool with_address);

  // Adds the packet's next fragment, and returns whether a fault of this stage acted on it.
  bool add_multilink(Parcel& parcel, Transit& transit);
  // The same. With a `budget`, the fragment ends once the frame has so many octets on the line.
  bool add_compact(Parcel& parcel, Transit& transit, std::optional<size_t> budget,
                   bool follows_frame);

  // Whether the packet can start in a frame of compact fragments, and that stay within the MRU.
  bool has_room(const Parcel& parcel, const Transit& transit) const;

 private:
  faults::FragmentDraft draft_of(const Transit& transit, size_t length) const;
  size_t compact_length(const Parcel& parcel, const Transit& transit, std::optional<size_t> budget,
                        bool follows_frame);
  static void add_piece(Parcel& parcel, Transit& transit, size_t length, Piece piece,
                        const faults::FragmentDraft& draft, expect::FragmentFacts facts);

  const scenario::Setting& setting_;
  Framer& framer_;
  fse::Sender compact_;
  multilink::Sender multilink_;
  Bytes scratch_;
};

}  // namespace lowlink::link
