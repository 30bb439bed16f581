#include "tests/support/paths.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace lowlink::test {

namespace fs = std::filesystem;

std::string source_path(const std::string& relative) {
  return SOURCE_DIR "/" + relative;
}
std::string binary_path(const std::string& relative) {
  return BINARY_DIR "/" + relative;
}
std::string shared_path(const std::string& relative) {
  return SHARED_DIR "/" + relative;
}
bool have_shared() {
  return fs::exists(shared_path("vectors"));
}

ScratchDir::ScratchDir() : root_(fs::temp_directory_path() / "lowlink-test-XXXXXX") {
  if (mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot create " + root_);
  fs::permissions(root_, fs::perms::others_read | fs::perms::others_exec, fs::perm_options::add);
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

std::string ScratchDir::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

}  // namespace lowlink::test
