#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "experiment/files.hpp"
#include "experiment/manifest.hpp"
#include "experiment/record.hpp"

namespace bitclimb {

/// The runs of a results folder, in memory.
class Results {
 public:
  /// By run number.
  using Cell = std::map<std::uint64_t, Result>;

  explicit Results(Manifest manifest);
  /// Reads a folder, which may be being written. Throws InputError.
  static Results load(const std::filesystem::path& folder);

  const Manifest& manifest() const { return manifest_; }
  /// Positions are those in the manifest.
  const Cell& cell(std::size_t problem, std::size_t algorithm) const;
  /// Null when the run is not there.
  const Result* find(const std::string& problem, const std::string& algorithm,
                     std::uint64_t run) const;
  std::size_t size() const { return size_; }

  /// False when the run is there already. Throws InputError if the manifest does not list it.
  bool add(Record record);
  /// Only the problems, algorithms and runs of `part`.
  Results restricted_to(const Manifest& part) const;

 private:
  friend class ResultsFolder;
  struct SoundBytes {
    std::uint64_t runs;
    std::uint64_t history;
  };
  SoundBytes read(const std::filesystem::path& folder);

  Manifest manifest_;
  std::map<std::string, std::size_t> problems_;
  std::map<std::string, std::size_t> algorithms_;
  std::map<std::pair<std::size_t, std::size_t>, Cell> cells_;
  std::size_t size_ = 0;
};

/// A results folder that is open for writing, by this process alone.
class ResultsFolder {
 public:
  /// Makes the folder, or takes it up again. Throws InputError, having changed no results, if it
  /// is in use or holds results of other definitions.
  ResultsFolder(const std::filesystem::path& path, const Manifest& manifest);

  /// Whether a folder is free to hold the runs of that manifest.
  static bool suits(const std::filesystem::path& path, const Manifest& manifest);

  const Results& results() const { return *results_; }
  /// Throws std::runtime_error when it cannot write.
  void store(const std::string& record_line, const std::string& history_line);

 private:
  std::optional<Descriptor> lock_;
  std::optional<Results> results_;
  std::optional<Journal> runs_;
  std::optional<Journal> history_;
};

/// Whether the path is one of the files that a results folder cannot do without.
bool is_results_file(const std::filesystem::path& path);

/// Adds to `out` every run of the other folders that it lacks. Returns all that it then holds.
Results merge_folders(const std::filesystem::path& out,
                      const std::vector<std::filesystem::path>& folders);

}  // namespace bitclimb
