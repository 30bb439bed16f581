#include "generator/io/files/folder.h"

#include <filesystem>

namespace lowlink {

std::vector<std::string> paths_in(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    paths.push_back(entry->path());
  }
  return paths;
}

std::string target_of_link(const std::string& path) {
  std::error_code error;
  return std::filesystem::read_symlink(path, error);
}

std::string without_links(const std::string& path) {
  std::error_code error;
  return std::filesystem::canonical(path, error);
}

}  // namespace lowlink
