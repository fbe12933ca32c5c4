#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

namespace bitclimb {

struct Machine {
  std::string host;
  std::string cpu;
  std::string system;
};
Machine describe_machine();

/// The cores that this process may use, within its CPU affinity and its CPU quota.
std::size_t available_cores();

/// The tightest CPU quota, in cores, of this process's control groups (version 1 or 2) and of those
/// above them. `root` holds the folders `proc` and `sys`.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace bitclimb
