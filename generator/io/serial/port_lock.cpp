#include "generator/io/serial/port_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "generator/io/error.h"
#include "generator/io/files/folder.h"
#include "generator/io/serial/holders.h"
#include "generator/io/text/scanner.h"

namespace lowlink::serial {
namespace {

constexpr std::string_view lock_prefix = "LCK..";

// Anyone may write to the folder, so a file there may be a link or a pipe.
Descriptor open_lock(const std::string& path) {
  return Descriptor(open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
}

// In decimal, perhaps with more after it, or as the four octets that Kermit writes.
std::optional<pid_t> holder_in(const Descriptor& file) {
  std::array<char, 64> buffer{};
  const ssize_t length = pread(file.get(), buffer.data(), buffer.size(), 0);
  const std::string_view content(buffer.data(), std::max<ssize_t>(length, 0));
  pid_t holder = 0;
  if (content.size() == sizeof holder && !is_number(trimmed(content, " \n"), 10)) {
    std::memcpy(&holder, content.data(), sizeof holder);
  } else {
    Scanner text(content);
    text.skip();
    holder = std::min<uint64_t>(text.number().value_or(0), INT32_MAX);
  }
  return holder > 0 ? std::optional(holder) : std::nullopt;
}

// Our own id is stale too if an earlier process had it, as happens in containers.
bool is_held(const Descriptor& file, pid_t holder) {
  return holder == getpid() ? flock(file.get(), LOCK_SH | LOCK_NB) != 0 : is_alive(holder);
}

std::vector<std::string> lock_files_in(const std::string& folder) {
  std::vector<std::string> paths = paths_in(folder);
  std::erase_if(paths, [&](const std::string& path) {
    return !path.substr(folder.size() + 1).starts_with(lock_prefix);
  });
  return paths;
}

bool holds_several(pid_t holder, const std::string& folder) {
  return std::ranges::count_if(lock_files_in(folder), [holder](const std::string& path) {
           return holder_in(open_lock(path)) == holder;
         }) > 1;
}

// The device, and the links to it that udev or an administrator has made.
std::vector<std::string> paths_of(const std::string& device) {
  std::vector<std::string> paths{device};
  for (const char* folder : {"/dev", "/dev/serial/by-id", "/dev/serial/by-path"}) {
    for (const std::string& path : paths_in(folder)) {
      const std::string target = target_of_link(path);
      const bool is_alias = !target.empty() && !target.starts_with("/proc/");  // not /dev/stdin
      if (is_alias && without_links(path) == device) paths.push_back(path);
    }
  }
  return paths;
}

[[noreturn]] void fail_as_locked(const std::string& name, pid_t holder, const std::string& lock) {
  fail("{} is busy: close {}, which has locked it with {}", name, describe_process(holder), lock);
}

}  // namespace

std::string lock_name_of(const std::string& path) {
  constexpr std::string_view devices = "dev/";
  const size_t start = path.find(devices);
  std::string name =
      path.substr(start == std::string::npos ? path.rfind('/') + 1 : start + devices.size());
  std::ranges::replace(name, '/', '_');
  return std::string(lock_prefix) + name;
}

std::vector<std::string> lock_folders() {
  std::vector<std::string> folders;
  // The last two are those of the lockdev library and of pppd 2.5.0.
  for (const char* path : {"/var/lock", "/run/lock", "/run/lock/lockdev", "/run/pppd/lock"}) {
    const std::string folder = without_links(path);
    if (!folder.empty() && std::ranges::count(folders, folder) == 0) folders.push_back(folder);
  }
  return folders;
}

PortLock::PortLock(std::string name, const std::string& device,
                   const std::vector<std::string>& folders)
    : name_(std::move(name)) {
  const std::string given = without_links(name_).empty() ? "/dev/" + name_ : name_;
  for (const std::string& folder : folders) {
    for (const std::string& path : paths_of(device)) take(folder + '/' + lock_name_of(path), false);
    take(folder + '/' + lock_name_of(given), true);
    // Outside /dev, minicom takes the last part alone, even after a folder named "dev".
    if (!given.starts_with("/dev/")) {
      take(folder + '/' + lock_name_of(given.substr(given.rfind('/') + 1)), true);
    }
  }
  // The holder may have come by a link that we cannot know.
  for (const std::string& folder : folders) {
    for (const std::string& path : lock_files_in(folder)) {
      const std::optional<pid_t> holder = holder_in(open_lock(path));
      if (holder && holder != getpid() && has_open(*holder, device)) {
        fail_as_locked(name_, *holder, path);
      }
    }
  }
  if (const std::optional<pid_t> holder = flock_holder(device)) {
    fail_as_locked(name_, *holder, "flock");
  }
}

void PortLock::take(const std::string& path, bool may_be_another_port) {
  if (std::ranges::count(files_, path, &File::path) > 0) return;
  // Each further try follows the removal of a lock file, by us or by its holder.
  for (int tries = 0; tries < 4; ++tries) {
    constexpr mode_t readable = 0644;
    Descriptor made(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, readable));
    if (made) {
      fchmod(made.get(), readable);
      // Qt's programs remove a lock file that they did not write, unless it has this.
      flock(made.get(), LOCK_EX | LOCK_NB);
      const std::string content = fmt::format("{:10}\n", getpid());
      File file(path, std::move(made));
      if (write(file.descriptor.get(), content.data(), content.size()) == std::ssize(content)) {
        files_.push_back(std::move(file));
      }
      return;
    }
    if (errno != EEXIST) return;  // a folder that is closed to us; flock() still guards the port

    const Descriptor found = open_lock(path);
    if (!found && errno == ENOENT) continue;
    const std::optional<pid_t> holder = holder_in(found);
    if (!holder) {
      fail("{} is locked by {}, which names no process: remove that file if nothing uses the port",
           name_, path);
    }
    if (is_held(found, *holder)) {
      // Links in two folders may share a name. A holder with a second lock file has locked its
      // device as well, as we do, and that was not ours.
      if (may_be_another_port && holds_several(*holder, path.substr(0, path.rfind('/')))) return;
      fail_as_locked(name_, *holder, path);
    }
    if (unlink(path.c_str()) != 0 && errno != ENOENT) return;  // stale, but another user's
  }
  fail_as_busy(name_);
}

PortLock::File::File(std::string where, Descriptor opened)
    : path(std::move(where)), descriptor(std::move(opened)) {}

// If someone has removed it meanwhile, the name may be another's by now.
PortLock::File::~File() {
  struct stat status {};
  if (descriptor && fstat(descriptor.get(), &status) == 0 && status.st_nlink > 0) {
    unlink(path.c_str());
  }
}

void fail_as_busy(const std::string& name) {
  fail(
      "{0} is busy: close the terminal, pppd or ModemManager that has it open; 'fuser -v {0}' "
      "names the program",
      name);
}

}  // namespace lowlink::serial
