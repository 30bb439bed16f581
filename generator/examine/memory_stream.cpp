#include "generator/examine/stream.h"

namespace lowlink::examine {
namespace {

class MemoryStream : public Stream {
 public:
  explicit MemoryStream(std::string name) : input_(std::move(name), Bytes()) {}

  std::vector<const InputFile*> inputs() const override { return {&input_}; }
  std::string name_of(uint32_t /*section*/, uint32_t /*interface*/) const override {
    return input_.name();
  }
  void add_to(Report& /*report*/) const override {}

 private:
  bool read_more() override { return false; }

  InputFile input_;  // only for its name
};

}  // namespace

std::unique_ptr<Stream> open_records(std::string name, std::deque<HeldRecord> records) {
  auto stream = std::make_unique<MemoryStream>(std::move(name));
  stream->held = std::move(records);
  return stream;
}

}  // namespace lowlink::examine
