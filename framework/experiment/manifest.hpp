#pragma once

#include <bitclimb/problem.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "config/config.hpp"

namespace bitclimb {

/// The version of the results folder's layout.
inline constexpr int kFolderFormat = 1;

/// What a results folder holds the runs of: manifest.json.
struct Manifest {
  /// A problem, an algorithm or the settings that they share.
  struct Entry {
    std::string name{};
    /// Inline YAML that runs as it is.
    std::string config{};
    /// All that results depend on, by path. Files are given by their hashes, so they may move.
    std::map<std::string, std::string> definition{};
    /// The paths that the user left to their defaults. Not stored.
    std::set<std::string> defaults{};
  };
  struct Instance : Entry {
    std::size_t size = 0;
    Sense sense = Sense::max;
    std::string hash{};
    std::optional<double> reference{};
    std::optional<double> target{};
    std::optional<double> bound{};
  };

  std::string version = BITCLIMB_VERSION;
  Entry settings;
  std::uint64_t runs = 1;
  std::string baseline;
  std::set<std::string> plugins;
  std::vector<Instance> problems;
  std::vector<Entry> algorithms;

  /// `loaded` are the config's problems, in order.
  static Manifest of(const Config& config, const std::vector<std::unique_ptr<Problem>>& loaded);

  /// Each way in which `later` defines a name differently, in words.
  std::vector<std::string> conflicts_with(const Manifest& later) const;
  /// Takes in the entries of a manifest that has no conflicts.
  void add(const Manifest& later);

  /// A config that runs all of it.
  std::string to_config() const;
};

std::string to_json(const Manifest& manifest);
/// Throws InputError, also for a format that is newer than this program.
Manifest load_manifest(const std::filesystem::path& path);

}  // namespace bitclimb
