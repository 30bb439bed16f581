#include "generator/scenario/json_text.h"

#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "generator/scenario/problem.h"
#include "generator/scenario/reader.h"

namespace lowlink::scenario {
namespace {

using nlohmann::json;

// The library's message without its code, its position and its echo of the input.
std::string plain_words(const std::string& message) {
  const size_t dash = message.find(" - ");
  std::string words = message.substr(dash != std::string::npos ? dash + 3 : message.find("] ") + 2);
  if (const size_t echo = words.find("; last read: "); echo != std::string::npos) {
    const size_t expected = words.rfind("; expected ");
    words.erase(echo, expected != std::string::npos && expected > echo ? expected - echo
                                                                       : std::string::npos);
  }
  constexpr size_t longest = 160;
  words.resize(std::min(words.size(), longest));
  if (words.starts_with("unexpected '}'") || words.starts_with("unexpected ']'")) {
    words += " (is there a comma before it?)";
  }
  if (words.find("UTF-8") != std::string::npos) words += "; save the file as UTF-8 or UTF-16";
  return words;
}

// Follows the parser's events, and notes the line of the value nearest to `sought`.
class Walker : public nlohmann::json_sax<json> {
 public:
  Walker(std::string_view text, std::string sought)
      : text_(text), stream_(std::string(text)), sought_(std::move(sought)) {
    json::sax_parse(stream_, this, json::input_format_t::json, true, true);
  }

  size_t found_line() const { return line_at(found_offset_); }

  bool null() override { return value(); }
  bool boolean(bool /*value*/) override { return value(); }
  bool number_integer(number_integer_t /*value*/) override { return value(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return value(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return value(); }
  bool string(string_t& /*value*/) override { return value(); }
  bool binary(binary_t& /*value*/) override { return value(); }
  bool start_object(size_t /*size*/) override { return open(false); }
  bool start_array(size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    level.member = name;
    if (!level.keys.insert(name).second) stop("expected each key once, saw this one again");
    note();
    return true;
  }

  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const json::exception& error) override {
    throw Problem{"", "not JSON: " + plain_words(error.what()), line_at(offset())};
  }

 private:
  struct Level {
    bool is_array = false;
    size_t items = 0;
    std::string member;
    std::set<std::string> keys;
  };

  // Of the last character that the parser has read.
  size_t offset() {
    const std::streamoff next = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    return std::max<std::streamoff>(next, 1) - 1;
  }

  size_t line_at(size_t offset) const {
    return 1 + std::ranges::count(text_.substr(0, offset), '\n');
  }

  std::string path() const {
    std::string path;
    for (const Level& level : levels_) {
      path = child_path(path, level.is_array ? std::to_string(level.items - 1) : level.member);
    }
    return path;
  }

  [[noreturn]] void stop(std::string text) {
    throw Problem{path(), std::move(text), line_at(offset())};
  }

  // Builds paths only for values just below the nearest one so far.
  void note() {
    if (sought_.empty() || levels_.size() != found_depth_ + 1) return;
    if ((sought_ + "/").starts_with(path() + "/")) {
      found_offset_ = offset();
      ++found_depth_;
    }
  }

  bool value() {
    if (levels_.empty()) {
      found_offset_ = offset();
    } else if (levels_.back().is_array) {
      ++levels_.back().items;
      note();
    }
    return true;
  }

  bool open(bool is_array) {
    value();
    if (levels_.size() == max_depth)
      stop(fmt::format("expected nesting at most {} deep", max_depth));
    levels_.push_back({is_array});
    return true;
  }

  bool close() {
    levels_.pop_back();
    return true;
  }

  std::string_view text_;
  std::istringstream stream_;
  std::string sought_;
  std::vector<Level> levels_;
  size_t found_depth_ = 0;
  size_t found_offset_ = 0;
};

}  // namespace

void check_syntax(std::string_view text) {
  // The parser would take a zero for the end of the text.
  if (const size_t zero = text.find('\0'); zero != std::string_view::npos) {
    const size_t line = 1 + std::ranges::count(text.substr(0, zero), '\n');
    throw Problem{"", "not JSON: a zero octet, as in a binary file", line};
  }
  line_of(text, "");
}

size_t line_of(std::string_view text, const std::string& path) {
  return Walker(text, path).found_line();
}

std::string child_path(const std::string& parent, std::string_view key) {
  return parent + (json::json_pointer() / std::string(key)).to_string();
}

}  // namespace lowlink::scenario
