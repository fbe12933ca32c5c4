#pragma once

#include <algorithm>
#include <bitclimb/budget.hpp>
#include <bitclimb/problem.hpp>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "experiment/provenance.hpp"

namespace bitclimb {

/// The version of the results folder's layout.
inline constexpr int kFolderFormat = 1;

/// What a results folder holds the runs of: manifest.json.
struct Manifest {
  /// The code behind a component.
  struct Code {
    /// Of the program, for a built-in component; otherwise empty.
    std::string version;
    /// Of a built-in plugin's source, or of any other's library. A search also depends on the
    /// source of the core library, which is then part of the hash.
    std::string hash;
  };
  /// A problem, an algorithm or the settings that they share.
  struct Entry {
    std::string name{};
    /// Inline YAML that runs as it is.
    std::string config{};
    /// All that results depend on, by path. Files are given by their hashes, so they may move.
    std::map<std::string, std::string> definition{};
    /// The paths whose values are the defaults.
    std::set<std::string> defaults{};
    /// By label: the components that `definition` does not give a hash for.
    std::map<std::string, Code> code{};

    /// Only in memory: its name in the folder, if a report gives it another.
    std::string stored_name{};

    /// The definition as one text, for hashing.
    std::string definition_text() const;
  };
  struct Instance : Entry {
    std::size_t size = 0;
    Sense sense = Sense::max;
    std::string hash{};
    std::optional<double> reference{};
    std::optional<double> target{};
    std::optional<double> bound{};
    /// Whether each run has an instance of its own, the same for every algorithm.
    bool per_run = false;

    /// The same for each budget of a sweep.
    std::map<std::string, std::string> definition_without_budget() const;
  };

  std::string version = BITCLIMB_VERSION;
  Entry settings;
  std::uint64_t runs = 1;
  std::string baseline;
  std::set<std::string> plugins;
  std::vector<Instance> problems;
  std::vector<Entry> algorithms;
  /// The config that made the folder, as a path from the folder; empty if that is not known.
  std::string source{};
  /// One for each day and machine that has added a run.
  std::set<Provenance> provenance{};
  /// Only in memory: where a report has cut the runs short.
  Budget cut{};

  /// What a run on that problem had.
  Budget budget_on(const Instance& problem) const;

  /// Takes in the entries of a manifest that has no conflicts with this one.
  void add(const Manifest& later);

  /// Whether it has the same runs in the same order, given that it has all of `part`'s.
  bool is_no_more_than(const Manifest& part) const;

  /// A config that runs all of it.
  std::string to_config() const;
};

/// Null when there is none of that name.
template <class Entries>
auto* find_entry(Entries& entries, const std::string& name) {
  const auto found = std::ranges::find(entries, name, &Manifest::Entry::name);
  return found == entries.end() ? nullptr : &*found;
}

template <class Entry>
std::map<std::string, std::size_t> positions_of(const std::vector<Entry>& entries) {
  std::map<std::string, std::size_t> positions;
  for (std::size_t k = 0; k < entries.size(); ++k) positions[entries[k].name] = k;
  return positions;
}

std::string to_json(const Manifest& manifest);
/// Throws InputError, also for a format that is newer than this program.
Manifest load_manifest(const std::filesystem::path& path);

}  // namespace bitclimb
