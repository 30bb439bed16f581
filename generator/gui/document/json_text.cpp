#include "generator/gui/document/json_text.h"

#include <nlohmann/json.hpp>

#include "generator/scenario/reader.h"

namespace lowlink::gui {
namespace {

using Kind = JsonNode::Kind;
constexpr size_t nowhere = std::string_view::npos;

// Passes over comments and the characters of `blanks`.
size_t skip_trivia(std::string_view text, size_t at, std::string_view blanks = " \t\r\n") {
  while ((at = text.find_first_not_of(blanks, at)) != nowhere && text[at] == '/') {
    at = text[at + 1] == '/' ? text.find_first_of("\r\n", at) : text.find("*/", at + 2) + 2;
  }
  return std::min(at, text.size());
}

// Finds the places of values, which the library does not tell, in text that it has accepted.
class Outliner {
 public:
  explicit Outliner(std::string_view text) : text_(text) {}

  bool read(JsonNode& node, size_t depth) {
    node.value_start = at_ = skip_trivia(text_, at_);
    if (text_[at_] == '{' || text_[at_] == '[') {
      node.kind = text_[at_++] == '{' ? Kind::object : Kind::array;
      if (depth > scenario::max_depth || !read_children(node, depth)) return false;
    } else if (text_[at_] == '"') {
      node.kind = Kind::string;
      node.value = read_string();
    } else {
      at_ = std::min(text_.find_first_of(" \t\r\n,]}/", at_), text_.size());
      node.value = text_.substr(node.value_start, at_ - node.value_start);
    }
    node.end = at_;
    return true;
  }

 private:
  bool read_children(JsonNode& node, size_t depth) {
    while (at_ = skip_trivia(text_, at_), text_[at_] != '}' && text_[at_] != ']') {
      if (text_[at_] == ',') at_ = skip_trivia(text_, at_ + 1);
      JsonNode& child = node.children.emplace_back();
      child.start = at_;
      if (node.kind == Kind::object) {
        child.key = read_string();
        at_ = skip_trivia(text_, at_) + 1;
      }
      if (!read(child, depth + 1)) return false;
    }
    ++at_;
    return true;
  }

  std::string read_string() {
    const size_t start = at_++;
    while (text_[at_] != '"') at_ += text_[at_] == '\\' ? 2 : 1;
    return nlohmann::json::parse(text_.substr(start, ++at_ - start)).get<std::string>();
  }

  std::string_view text_;
  size_t at_ = 0;
};

// Takes the first step off `pointer`.
const JsonNode* descend(const JsonNode& node, std::string_view& pointer) {
  const std::string_view step = pointer.substr(1, pointer.find('/', 1) - 1);
  pointer.remove_prefix(step.size() + 1);
  if (node.kind == Kind::array) {
    if (step.empty() || step.find_first_not_of("0123456789") != nowhere) return nullptr;
    const size_t index = std::strtoull(std::string(step).c_str(), nullptr, 10);
    return index < node.children.size() ? &node.children[index] : nullptr;
  }
  const auto member = std::ranges::find(node.children, step, &JsonNode::key);
  return member == node.children.end() ? nullptr : &*member;
}

size_t line_start(const std::string& text, size_t at) {
  return text.rfind('\n', at) + 1;
}

std::string indent_at(const std::string& text, size_t at) {
  const size_t start = line_start(text, at);
  return text.substr(start, text.find_first_not_of(" \t", start) - start);
}

bool begins_line(const std::string& text, size_t at) {
  return line_start(text, at) + indent_at(text, at).size() == at;
}

bool is_hollow(const std::string& text, const JsonNode& container) {
  return text.find_first_not_of(" \t\r\n", container.value_start + 1) == container.end - 1;
}

// Follows the container's own layout. An empty one is opened out if `on_own_line`.
void add_entry(std::string& text, const JsonNode& container, const std::string& entry,
               bool on_own_line) {
  const size_t inside = container.value_start + 1;
  if (container.children.empty()) {
    const std::string line = "\n" + indent_at(text, container.value_start);
    if (is_hollow(text, container)) {
      text.replace(inside, container.end - 1 - inside,
                   on_own_line ? line + "  " + entry + line : entry);
    } else {
      text.insert(inside, entry);
    }
    return;
  }
  const JsonNode& last = container.children.back();
  if (!begins_line(text, last.start)) {
    text.insert(last.end, ", " + entry);
    return;
  }
  // A comment at the end of the line stays with the value before it.
  text.insert(skip_trivia(text, last.end, " \t"), "\n" + indent_at(text, last.start) + entry);
  text.insert(last.end, ",");
}

void remove_entry(std::string& text, const JsonNode& container, const JsonNode& entry) {
  const bool is_last = &entry == &container.children.back();
  const bool whole_line = begins_line(text, entry.start);
  if (!is_last) text.erase(skip_trivia(text, entry.end), 1);

  size_t from = entry.start;
  size_t to = text.find_first_not_of(" \t", entry.end);
  if (whole_line && text[to] == '\n') {
    from = line_start(text, from);
    ++to;
  } else if (!whole_line && (is_last || text[to] == '\n')) {
    from = text.find_last_not_of(" \t", from - 1) + 1;
    to = entry.end;
  }
  text.erase(from, to - from);
  if (is_last && container.children.size() > 1) {
    text.erase(skip_trivia(text, container.children.end()[-2].end), 1);
  }
}

void remove_value(std::string& text, const JsonNode& root, const std::string& pointer) {
  const JsonNode* entry = root.find(pointer);
  if (entry == nullptr || entry == &root) return;
  const std::string parent = parent_of(pointer);
  remove_entry(text, *root.find(parent), *entry);

  const std::optional<JsonNode> after = outline_of(text);
  const JsonNode* container = after ? after->find(parent) : nullptr;
  if (container != nullptr && !container->key.empty() && is_hollow(text, *container)) {
    apply_change(text, {parent, std::nullopt});
  }
}

void set_value(std::string& text, const JsonNode& root, const std::string& pointer,
               const std::string& json) {
  if (const JsonNode* old = root.find(pointer)) {
    text.replace(old->value_start, old->end - old->value_start, json);
    return;
  }
  const std::string parent = parent_of(pointer);
  const std::string key = pointer.substr(parent.size() + 1);
  const bool appending = key == "-";
  const JsonNode* container = root.find(parent);
  if (container != nullptr && container->kind == (appending ? Kind::array : Kind::object)) {
    const bool near_top = parent.empty() || (appending && parent_of(parent).empty());
    add_entry(text, *container, appending ? json : json_string(key) + ": " + json, near_top);
  } else if (!parent.empty()) {
    set_value(text, root, parent, appending ? "[]" : "{}");
    apply_change(text, {pointer, json});
  }
}

}  // namespace

const JsonNode* JsonNode::find(std::string_view pointer) const {
  const JsonNode* node = this;
  while (node != nullptr && !pointer.empty()) node = descend(*node, pointer);
  return node;
}

std::string JsonNode::value_at(std::string_view pointer) const {
  const JsonNode* node = find(pointer);
  return node != nullptr ? node->value : "";
}

size_t JsonNode::size_at(std::string_view pointer) const {
  const JsonNode* node = find(pointer);
  return node != nullptr && node->kind == Kind::array ? node->children.size() : 0;
}

const JsonNode& JsonNode::nearest(std::string_view pointer) const {
  const JsonNode* child = pointer.empty() ? nullptr : descend(*this, pointer);
  return child != nullptr ? child->nearest(pointer) : *this;
}

std::optional<JsonNode> outline_of(std::string_view text) {
  // The library takes a zero octet for the end of the text.
  if (text.find('\0') != nowhere || !nlohmann::json::accept(text, true)) return std::nullopt;
  JsonNode root;
  if (!Outliner(text).read(root, 0) || root.kind != Kind::object) return std::nullopt;
  return root;
}

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string parent_of(const std::string& pointer) {
  return pointer.substr(0, pointer.rfind('/'));
}

void apply_change(std::string& text, const Change& change) {
  const std::optional<JsonNode> root = outline_of(text);
  if (!root) return;
  if (change.json) {
    set_value(text, *root, change.pointer, *change.json);
  } else {
    remove_value(text, *root, change.pointer);
  }
}

}  // namespace lowlink::gui
