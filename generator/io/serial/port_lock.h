#pragma once

// UUCP lock files, as pppd and minicom use them: LCK..NAME holds the id of a process. Those
// programs take NAME from the path that they were given and follow no link, so one port has several
// names.

#include <string>
#include <vector>

#include "generator/io/descriptor.h"

namespace lowlink::serial {

// "LCK..pts_3" for /dev/pts/3, and "LCK..modem" for /home/ann/modem.
std::string lock_name_of(const std::string& path);

// Those of this system that exist.
std::vector<std::string> lock_folders();

// Holds a port's lock files under each of its names, in each folder where they can be made.
class PortLock {
 public:
  // `name` is the user's, and `device` is its path without links. Throws Error, which names the
  // holder, if a living process has a lock file or flock() on the port. It does not open the port,
  // since that alone would raise DTR and RTS. Lock files of processes that have ended are replaced.
  PortLock(std::string name, const std::string& device,
           const std::vector<std::string>& folders = lock_folders());

 private:
  struct File {
    std::string path;
    Descriptor descriptor;

    File(std::string where, Descriptor opened);
    File(File&&) noexcept = default;
    ~File();
  };

  void take(const std::string& path, bool may_be_another_port);

  std::string name_;
  std::vector<File> files_;
};

// For a port that the system itself shows to be in use.
[[noreturn]] void fail_as_busy(const std::string& name);

}  // namespace lowlink::serial
