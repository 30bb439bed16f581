#pragma once

// Reads captures and logs as one run of records, in constant memory, and analyzes them.
//
// All the logs are read together as `lowlink import` reads them. They and the captures are merged
// by time. Each capture has links of its own, but two files that each hold one direction are one
// link.

#include "generator/examine/record.h"
#include "generator/examine/report.h"
#include "generator/import/import.h"

namespace lowlink::examine {

class Stream;

class Source {
 public:
  // A file that cannot be read at all is an Error, here or in next(). One that is damaged gives its
  // records up to there, and a warning.
  Source(std::vector<InputFile> inputs, import::Options options, Preferences preferences = {});
  explicit Source(std::unique_ptr<Stream> stream);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  ~Source();

  // Null at the end. The record lasts until the next call, and the name of its file for good.
  const Record* next();
  // Gives `take` each record that is left.
  void read_all(const std::function<void(const Record&)>& take,
                const import::ProgressHandler& on_progress);
  // Call it once for each record, in order.
  Analyses analyze(const Record& record);

  // Such as "modem.log" or "wan.pcapng, interface 1, DLCI 16".
  std::string name_of(const LinkKey& link) const;
  // Such as "frame 12" or "line 40". Of several files, it names the record's too.
  std::string place_of(const Record& record) const;

  // It is complete when next() has given null.
  Report report() const;

 private:
  struct Member;
  // What a LinkKey's section stands for: a section of a member.
  using Section = std::pair<size_t, uint32_t>;

  void pair_directions();
  uint32_t number_of(Section section);

  import::Options options_;
  Analyzer analyzer_;
  std::vector<Member> members_;
  std::vector<const InputFile*> inputs_;
  bool is_paired_ = false;
  std::map<Section, uint32_t> section_numbers_;
  std::vector<Section> sections_;
  std::vector<std::string> notes_;
  Member* current_ = nullptr;
  Record record_;
};

}  // namespace lowlink::examine
