#include "generator/import/formats/formats.h"

namespace lowlink::import {
namespace {

class RawReader : public LogReader {
 public:
  explicit RawReader(const Source& source) : input_(source.input), harvest_(source.harvest) {}

  bool advance() override {
    const ByteView octets = input_.read_some();
    harvest_.add(octets);
    return !octets.empty();
  }

 private:
  InputFile& input_;
  Harvest& harvest_;
};

}  // namespace

std::unique_ptr<LogReader> open_raw(const Source& source) {
  return std::make_unique<RawReader>(source);
}

}  // namespace lowlink::import
