#pragma once

#include <string>

namespace lowlink::test {

std::string source_path(const std::string& relative);
std::string binary_path(const std::string& relative);
std::string shared_path(const std::string& relative);
bool have_shared();

// A new folder that any user can read, removed with the object.
class ScratchDir {
 public:
  ScratchDir();
  ~ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;

  std::string path(const std::string& name) const { return root_ + "/" + name; }
  // Returns the new file's path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::string root_;
};

std::string read_file(const std::string& path);

}  // namespace lowlink::test

#define SKIP_WITHOUT_SHARED() \
  if (!lowlink::test::have_shared()) GTEST_SKIP() << "LOWLINK_SHARED_DIR is absent"
