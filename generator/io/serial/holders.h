#pragma once

// What /proc tells of the processes that may hold a port.

#include <sys/types.h>

#include <optional>
#include <string>

namespace lowlink::serial {

// A zombie is not: it holds nothing, and cannot remove its lock file.
bool is_alive(pid_t process);

// "pppd (process 412)", or "process 412" if its name is hidden.
std::string describe_process(pid_t process);

// False also where another user's process cannot be looked into.
bool has_open(pid_t process, const std::string& device);

std::optional<pid_t> flock_holder(const std::string& device);

}  // namespace lowlink::serial
