#include "generator/examine/source.h"

#include "core/analyzer/link.h"
#include "generator/examine/stream.h"
#include "generator/io/capture/reader.h"
#include "generator/io/error.h"
#include "generator/io/files/gzip.h"

namespace lowlink::examine {
namespace {

// Enough to meet both directions of a link, even in the middle of a download.
constexpr size_t records_to_look_at = 256;
constexpr uint32_t records_between_progress = 256;

// Whether the stream starts with one direction of one link. Frames without a direction are nearly
// always those of both ends, but a raw line can only be read one wire at a time.
bool is_one_direction(Stream& stream) {
  stream.hold(records_to_look_at);
  return !stream.held.empty() && std::ranges::all_of(stream.held, [&](const HeldRecord& next) {
    const capture::StoredRecord& record = next.record;
    return record.section == 0 && record.interface == 0 &&
           record.direction == stream.held[0].record.direction &&
           (record.direction || std::holds_alternative<Framing>(next.type));
  });
}

}  // namespace

struct Source::Member {
  explicit Member(std::unique_ptr<Stream> opened)
      : stream(std::move(opened)), inputs(stream->inputs()) {}

  const HeldRecord& first() const { return stream->held.front(); }

  std::unique_ptr<Stream> stream;
  std::vector<const InputFile*> inputs;
  std::optional<Direction> direction;  // of records that have none
};

Source::Source(std::vector<InputFile> inputs, import::Options options, Preferences preferences)
    : options_(std::move(options)), analyzer_(std::move(preferences)) {
  if (inputs.empty()) fail<UsageError>("there is no file to read");
  // A raw line may start as anything does.
  const bool is_raw = options_.format == import::LogFormat::raw;
  std::vector<InputFile> logs;
  size_t place_of_logs = 0;
  for (InputFile& packed : inputs) {
    InputFile input = is_raw ? std::move(packed) : unpacked(std::move(packed));
    if (!is_raw && capture::is_capture(input)) {
      members_.emplace_back(open_capture(std::move(input), options_));
    } else {
      if (logs.empty()) place_of_logs = members_.size();
      logs.push_back(std::move(input));
    }
  }
  if (!logs.empty()) {
    members_.emplace(members_.begin() + static_cast<ptrdiff_t>(place_of_logs),
                     open_logs(std::move(logs), options_));
  }
  for (Member& member : members_) {
    inputs_.insert(inputs_.end(), member.inputs.begin(), member.inputs.end());
    if (member.stream->hold(1) && members_.size() > 1 && !member.first().record.place.has_time) {
      notes_.push_back(fmt::format("{} has no times, so it is not interleaved with the captures",
                                   member.inputs[member.first().record.place.log]->name()));
    }
  }
  if (members_.size() == 2 && inputs_.size() == 2) pair_directions();
}

Source::Source(std::unique_ptr<Stream> stream) {
  inputs_ = members_.emplace_back(std::move(stream)).inputs;
}

Source::~Source() = default;

void Source::pair_directions() {
  Member& one = members_[0];
  Member& other = members_[1];
  if (!is_one_direction(*one.stream) || !is_one_direction(*other.stream)) return;
  const std::optional<Direction> of_one = one.first().record.direction;
  const std::optional<Direction> of_other = other.first().record.direction;
  if (one.first().type != other.first().type || (of_one && of_one == of_other)) return;
  const Direction direction = of_one.value_or(
      of_other ? opposite(*of_other) : import::direction_of_first(*inputs_[0], *inputs_[1]));
  one.direction = direction;
  other.direction = opposite(direction);
  is_paired_ = true;
  notes_.push_back(fmt::format("{} and {} are taken as the {} and the {} direction of one link",
                               inputs_[0]->name(), inputs_[1]->name(), lowlink::name_of(direction),
                               lowlink::name_of(opposite(direction))));
}

uint32_t Source::number_of(Section section) {
  const auto [entry, is_new] = section_numbers_.try_emplace(section, sections_.size());
  if (is_new) sections_.push_back(section);
  return entry->second;
}

const Record* Source::next() {
  if (current_ != nullptr) current_->stream->held.pop_front();
  current_ = nullptr;
  for (Member& member : members_) {
    if (!member.stream->hold(1)) continue;
    if (current_ == nullptr || member.first().record.time < current_->first().record.time)
      current_ = &member;
  }
  if (current_ == nullptr) return nullptr;

  const HeldRecord& held = current_->first();
  const capture::StoredRecord& stored = held.record;
  const bool is_shared = is_paired_ && stored.section == 0 && stored.interface == 0;
  record_.octets = held.octets;
  record_.type = held.type;
  record_.link.section = number_of({is_shared ? 0 : current_ - members_.data(), stored.section});
  record_.link.interface = stored.interface;
  record_.link.place = stored.circuit;
  record_.arrival = {record_.arrival.record + 1, stored.time.count(),
                     stored.direction ? stored.direction : current_->direction, stored.missing};
  record_.has_time = stored.place.has_time;
  record_.file = current_->inputs[stored.place.log]->name();
  record_.frame = stored.number;
  record_.line = stored.place.line;
  record_.comments = stored.comments;
  return &record_;
}

void Source::read_all(const std::function<void(const Record&)>& take,
                      const import::ProgressHandler& on_progress) {
  while (const Record* record = next()) {
    take(*record);
    if (record->arrival.record % records_between_progress == 0)
      import::report_progress(inputs_, on_progress);
  }
}

Analyses Source::analyze(const Record& record) {
  return analyze_record(analyzer_, record.link, record.type, record.octets, record.arrival);
}

std::string Source::name_of(const LinkKey& link) const {
  std::string name;
  if (link.line != nullptr) {
    name = name_of(link.line->key());
  } else if (is_paired_ && sections_.at(link.section) == Section() && link.interface == 0) {
    name = fmt::format("{} and {}", inputs_[0]->name(), inputs_[1]->name());
  } else {
    const Section section = sections_.at(link.section);
    name = members_[section.first].stream->name_of(section.second, link.interface);
  }
  return link.place.empty() ? name : name + ", " + link.place;
}

std::string Source::place_of(const Record& record) const {
  const std::string place =
      record.line > 0 ? fmt::format("line {}", record.line) : fmt::format("frame {}", record.frame);
  return inputs_.size() > 1 ? fmt::format("{}, {}", record.file, place) : place;
}

Report Source::report() const {
  Report report{.notes = notes_};
  for (const Member& member : members_) member.stream->add_to(report);
  return report;
}

}  // namespace lowlink::examine
