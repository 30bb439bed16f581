#pragma once

// Edits JSON text in place, so that its comments and layout last. Places are JSON pointers whose
// keys need no escapes.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lowlink::gui {

// A value and where it stands in the text.
struct JsonNode {
  enum class Kind : uint8_t { object, array, string, literal };

  Kind kind = Kind::literal;
  std::string key;    // of a member
  std::string value;  // a string decoded, or a literal as it is spelt
  size_t start = 0;   // of the key, in a member
  size_t value_start = 0;
  size_t end = 0;
  std::vector<JsonNode> children;

  const JsonNode* find(std::string_view pointer) const;
  // Empty if there is none.
  std::string value_at(std::string_view pointer) const;
  size_t size_at(std::string_view pointer) const;
  // The deepest value on the way to `pointer`.
  const JsonNode& nearest(std::string_view pointer) const;
};

// Nothing unless the text is a JSON object, with or without comments.
std::optional<JsonNode> outline_of(std::string_view text);

std::string json_string(std::string_view text);
std::string parent_of(const std::string& pointer);

struct Change {
  std::string pointer;              // one that ends in "/-" appends to an array
  std::optional<std::string> json;  // nothing removes the value
};

// Makes the containers that the change needs, and removes objects that it leaves empty. Text
// without an outline stays as it is.
void apply_change(std::string& text, const Change& change);

}  // namespace lowlink::gui
