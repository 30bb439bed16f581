#include "generator/expect/header_model.h"

namespace lowlink::expect {

using enum FindingId;

Fate HeaderModel::receive(const HeaderFacts& header, Fate below, Verdict& verdict) {
  if (header.names_slot) tossing_ = false;
  const Fate fate = below == Fate::discard ? below : judge(header, below, verdict);
  if (fate == Fate::deliver) {
    certain_.set(header.slot);
    hidden_loss_.reset(header.slot);
  } else {
    note_damage();
    if (!header.checksum_shows_loss) hidden_loss_.set(header.slot);
  }
  return fate;
}

Fate HeaderModel::judge(const HeaderFacts& header, Fate below, Verdict& verdict) {
  if (below == Fate::deliver && (!header.compressed || certain_[header.slot])) {
    verdict.add(header.verdict);
    // It is TCP that finds a bad checksum, so to the decompressor that is no error.
    tossing_ =
        header.verdict.discards && !header.verdict.must[static_cast<size_t>(vj_bad_checksum)];
    return header.verdict.discards ? Fate::discard : Fate::deliver;
  }

  verdict.allow(header.verdict);
  if (header.compressed) {
    retransmits_ = true;
    if (tossing_ && below == Fate::deliver && !header.verdict.discards) {
      verdict.raise(vj_discarded);
      return Fate::discard;
    }
    for (const FindingId id : {vj_discarded, vj_bad_checksum, vj_bad_slot}) verdict.allow(id);
    // No checksum covers the IP id, so the packet may go up with a wrong one.
    verdict.any_delivery |= hidden_loss_[header.slot];
  }
  return header.verdict.discards ? Fate::discard : Fate::may_deliver;
}

void HeaderModel::note_damage() {
  certain_.reset();
  undamaged_ = false;
}

}  // namespace lowlink::expect
