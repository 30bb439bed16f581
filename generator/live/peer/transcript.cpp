#include "generator/live/peer/transcript.h"

#include "generator/examine/explain/explain.h"
#include "generator/examine/stream.h"

namespace lowlink::live {
namespace {

// Ninety seconds of noise at 115200 baud. A negotiation takes a thousandth of it.
constexpr size_t most_transcript_octets = 1 << 20;

}  // namespace

void Transcript::add(ByteView octets, Direction direction, capture::Time time) {
  if (octets_ > most_transcript_octets) return;
  octets_ += octets.size();
  cutter_.advance_to(time);
  cutter_.add({time, direction, octets}, import::RecordCutter::Piece::read);
}

void Transcript::write(const capture::Record& record) {
  records_.emplace_back(record, to_bytes(record.octets));
}

examine::Account Transcript::explain(const std::string& name) {
  cutter_.flush();
  const RecordType type = framing_of_dissector(layout_.dissector_name).value_or(Framing::hdlc);
  std::deque<examine::HeldRecord> held;
  for (auto& [record, octets] : records_) {
    held.push_back({{record, held.size() + 1}, std::move(octets), type});
  }
  records_.clear();
  examine::Source source(examine::open_records(name, std::move(held)));
  return examine::explain(source);
}

}  // namespace lowlink::live
