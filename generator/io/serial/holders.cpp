#include "generator/io/serial/holders.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <fmt/core.h>

#include <cerrno>
#include <csignal>
#include <fstream>
#include <sstream>

#include "generator/io/files/folder.h"

namespace lowlink::serial {
namespace {

std::string line_in_proc(pid_t process, const char* file) {
  std::string line;
  std::getline(std::ifstream(fmt::format("/proc/{}/{}", process, file)), line);
  return line;
}

}  // namespace

bool is_alive(pid_t process) {
  if (kill(process, 0) != 0 && errno == ESRCH) return false;
  // The state follows the name, which is in brackets and may hold any character.
  const std::string status = line_in_proc(process, "stat");
  const size_t name_end = status.rfind(')');
  return name_end == std::string::npos || status.compare(name_end, 3, ") Z") != 0;
}

std::string describe_process(pid_t process) {
  const std::string name = line_in_proc(process, "comm");
  return name.empty() ? fmt::format("process {}", process)
                      : fmt::format("{} (process {})", name, process);
}

bool has_open(pid_t process, const std::string& device) {
  for (const std::string& descriptor : paths_in(fmt::format("/proc/{}/fd", process))) {
    if (target_of_link(descriptor) == device) return true;
  }
  return false;
}

std::optional<pid_t> flock_holder(const std::string& device) {
  struct stat status {};
  if (stat(device.c_str(), &status) != 0) return std::nullopt;
  const std::string wanted =
      fmt::format("{:02x}:{:02x}:{}", major(status.st_dev), minor(status.st_dev), status.st_ino);
  std::ifstream locks("/proc/locks");
  // Such as "1: FLOCK  ADVISORY  WRITE 412 00:05:87 0 EOF".
  for (std::string line; std::getline(locks, line);) {
    std::string number, kind, mode, access, file;
    pid_t holder = 0;
    std::istringstream(line) >> number >> kind >> mode >> access >> holder >> file;
    if (kind == "FLOCK" && file == wanted && holder > 0) return holder;
  }
  return std::nullopt;
}

}  // namespace lowlink::serial
