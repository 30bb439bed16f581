#pragma once

#include "generator/examine/explain/account.h"
#include "generator/import/record_cutter.h"

namespace lowlink::live {

// The start of a line's traffic, kept in memory in case the link does not open. Its records are cut
// as a recording's are.
class Transcript : private capture::Sink {
 public:
  explicit Transcript(std::string dissector_name)
      : layout_{.dissector_name = std::move(dissector_name)} {}

  void add(ByteView octets, Direction direction, capture::Time time);
  // What `lowlink explain` makes of it, under that name.
  examine::Account explain(const std::string& name);

 private:
  void write(const capture::Record& record) override;
  const capture::Layout& layout() const override { return layout_; }

  capture::Layout layout_;
  import::RecordCutter cutter_{*this};
  std::vector<std::pair<capture::Record, Bytes>> records_;
  size_t octets_ = 0;
};

}  // namespace lowlink::live
