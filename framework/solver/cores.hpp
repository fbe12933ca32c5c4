#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace bitclimb {

/// The cores that this process may use, within its CPU affinity and its CPU quota.
std::size_t available_cores();

/// The tightest CPU quota, in cores, of this process's control groups (version 1 or 2) and of those
/// above them. `root` holds the folders `proc` and `sys`.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace bitclimb
