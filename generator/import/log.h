#pragma once

#include <map>

#include "generator/import/log_reader.h"

namespace lowlink::import {

// How one log was read.
struct LogReport {
  std::string name;
  LogFormat format = LogFormat::raw;
  uint64_t octets = 0;
  uint64_t lines_passed_over = 0;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;  // the first few, each with the log's name and its line
  uint64_t warning_count = 0;
};

// The entries of one log, of any format, in constant memory. Throws Error where it would have to
// guess.
class Log {
 public:
  Log(InputFile input, Options options);
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;

  // Null at the end. An entry whose line gave no time has that of the one before.
  const Entry* peek();
  Entry take();
  // Reads ahead, for a look at how the log starts.
  const std::deque<Entry>& first_entries();

  // Adds to the report how this log will be merged with others. It must not be empty.
  void note_place_among_others();

  // Whether each entry is one octet, seen on a wire.
  bool is_from_analyser() const;
  LogReport report() const;
  const InputFile& input() const { return input_; }

 private:
  bool read_entry();
  bool place_channel(Entry& entry);
  Direction direction_of_wire(const Entry& entry);

  InputFile input_;
  Options options_;
  Harvest harvest_;
  LogFormat format_ = LogFormat::raw;
  std::unique_ptr<LogReader> reader_;  // null after the end
  std::deque<Entry> ready_;
  std::map<std::string, std::optional<Direction>> channels_;
  std::optional<Time> last_time_;
  uint64_t octets_ = 0;
};

}  // namespace lowlink::import
