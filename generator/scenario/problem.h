#pragma once

#include <fmt/core.h>

#include <string>

namespace lowlink::scenario {

// What is wrong at a JSON pointer. parse() adds the file and the line.
struct Problem {
  std::string path;
  std::string text;
  size_t line = 0;  // if it is known already
};

template <typename... Values>
[[noreturn]] void refuse(std::string path, fmt::format_string<Values...> format,
                         Values&&... values) {
  throw Problem{std::move(path), fmt::format(format, std::forward<Values>(values)...)};
}

}  // namespace lowlink::scenario
