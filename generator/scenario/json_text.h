#pragma once

// What nlohmann-json does not tell of a text: where its values are.

#include <string>
#include <string_view>

namespace lowlink::scenario {

// Throws Problem for bad syntax, a repeated key, or nesting beyond max_depth.
void check_syntax(std::string_view text);

// The line of the value at a JSON pointer, or else of the nearest value that would enclose it.
size_t line_of(std::string_view text, const std::string& path);

std::string child_path(const std::string& parent, std::string_view key);

}  // namespace lowlink::scenario
