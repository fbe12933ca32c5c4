#include "os/machine.hpp"

#include <sched.h>
#include <sys/utsname.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <thread>

namespace bitclimb {
namespace {

namespace fs = std::filesystem;

/// Infinite for a group without one, whose files say "max" or -1.
double quota_of_group(const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

/// Empty where the system names none, as on most ARM machines.
std::string cpu_model() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line) && !line.empty();) {
    if (!line.starts_with("model name")) continue;
    return line.substr(std::min(line.size(), line.find_first_not_of(": ", line.find(':'))));
  }
  return "";
}

}  // namespace

Machine describe_machine() {
  utsname names{};
  uname(&names);
  const std::string model = cpu_model();
  return {names.nodename, model.empty() ? names.machine : model,
          std::string(names.sysname) + ' ' + names.release};
}

std::optional<double> cpu_quota(const fs::path& root) {
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  // Each line is NUMBER:CONTROLLERS:PATH, and version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && (',' + controllers + ',').find(",cpu,") == std::string::npos)
      continue;
    // A container may see its own group at the top, under a path that it does not have.
    fs::path group = root / "sys/fs/cgroup" / (controllers.empty() ? "" : "cpu");
    least = std::min(least, quota_of_group(group));
    for (const fs::path& part : fs::path(path).relative_path())
      least = std::min(least, quota_of_group(group /= part));
  }
  return std::isinf(least) ? std::nullopt : std::optional(least);
}

std::size_t available_cores() {
  static const std::optional<double> quota = cpu_quota();
  cpu_set_t allowed;
  const double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : std::max(1U, std::thread::hardware_concurrency());
  return static_cast<std::size_t>(std::min(cores, std::ceil(quota.value_or(cores))));
}

}  // namespace bitclimb
