#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "experiment/manifest.hpp"
#include "experiment/record.hpp"
#include "os/files.hpp"

namespace bitclimb {

// The files that a results folder cannot do without.
inline constexpr const char* kManifestFile = "manifest.json";
inline constexpr const char* kConfigFile = "config.yaml";
inline constexpr const char* kRunsFile = "runs.jsonl";
inline constexpr const char* kHistoryFile = "history.jsonl";

/// Throws InputError if it is no results folder.
Manifest manifest_of(const std::filesystem::path& folder);

/// The runs of a results folder, in memory.
class Results {
 public:
  /// By run number.
  using Cell = std::map<std::uint64_t, Result>;

  explicit Results(Manifest manifest);
  /// Reads a folder, which may be being written. Throws InputError.
  static Results load(const std::filesystem::path& folder);

  const Manifest& manifest() const { return manifest_; }
  std::set<Provenance>& provenance() { return manifest_.provenance; }
  /// Positions are those in the manifest.
  const Cell& cell(std::size_t problem, std::size_t algorithm) const;
  /// Calls `visit` with the number and the result of every run on the problem.
  template <class Visit>
  void for_each_run(std::size_t problem, const Visit& visit) const {
    for (std::size_t a = 0; a < manifest_.algorithms.size(); ++a) {
      for (const auto& run : cell(problem, a)) visit(run.first, run.second);
    }
  }
  /// Null when the run is not there.
  const Result* find(const std::string& problem, const std::string& algorithm,
                     std::uint64_t run) const;
  std::size_t size() const { return size_; }

  /// False when the run is there already. Throws InputError if the manifest does not list it.
  bool add(Record record);
  /// Only the problems, algorithms and runs of `part`.
  Results restricted_to(const Manifest& part) const;

  struct SoundBytes {
    std::uint64_t runs;
    std::uint64_t history;
  };
  /// Hears of each record and its line, before the histories are read.
  using OnRecord = std::function<void(const Record&, std::string_view)>;
  /// Adds the runs of a folder. Returns how much of each file was sound.
  SoundBytes read(const std::filesystem::path& folder, const OnRecord& on_record = {});

 private:
  Manifest manifest_;
  std::map<std::string, std::size_t> problems_;
  std::map<std::string, std::size_t> algorithms_;
  std::map<std::pair<std::size_t, std::size_t>, Cell> cells_;
  std::size_t size_ = 0;
};

}  // namespace bitclimb
