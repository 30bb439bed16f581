#pragma once

// The records of one capture, or of all the logs together, before they are merged.

#include <deque>

#include "generator/examine/record.h"
#include "generator/examine/report.h"
#include "generator/io/capture/record.h"
#include "generator/io/files/input_file.h"

namespace lowlink::examine {

struct HeldRecord {
  capture::StoredRecord record;  // its octets are those below
  Bytes octets;
  RecordType type;
};

class Stream {
 public:
  virtual ~Stream() = default;

  // A record's place counts among these.
  virtual std::vector<const InputFile*> inputs() const = 0;
  // What the user calls one of its interfaces.
  virtual std::string name_of(uint32_t section, uint32_t interface) const = 0;
  virtual void add_to(Report& report) const = 0;

  // Reads until `held` has that many records. False if there are not so many left.
  bool hold(size_t count) {
    while (held.size() < count && !has_ended_) has_ended_ = !read_more();
    return held.size() >= count;
  }

  std::deque<HeldRecord> held;

 private:
  // Adds any number of records to `held`. False with the last.
  virtual bool read_more() = 0;

  bool has_ended_ = false;
};

// `options` must outlive both.
std::unique_ptr<Stream> open_capture(InputFile input, const import::Options& options);
std::unique_ptr<Stream> open_logs(std::vector<InputFile> inputs, const import::Options& options);
// Of records that are already in memory.
std::unique_ptr<Stream> open_records(std::string name, std::deque<HeldRecord> records);

// What a record holds, if it is of a kind that can be analyzed without Wireshark.
std::optional<RecordType> type_of(capture::LinkType link_type, std::string_view dissector_name);

}  // namespace lowlink::examine
