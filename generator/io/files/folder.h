#pragma once

// Looks at folders of the system that may be absent, closed to us, or changing. Nothing throws.

#include <string>
#include <vector>

namespace lowlink {

std::vector<std::string> paths_in(const std::string& folder);

// As the link has it. Empty if `path` is no link.
std::string target_of_link(const std::string& path);

// The absolute path through all links. Empty if there is no such file.
std::string without_links(const std::string& path);

}  // namespace lowlink
