#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "experiment/conflicts.hpp"
#include "experiment/results.hpp"

namespace bitclimb {

/// What is wanted of a results folder.
struct FolderRequest {
  const Manifest& manifest;
  /// The algorithms whose stored runs are to be dropped, whatever their definitions.
  std::set<std::string> redo{};
  /// The config's file, if there is one.
  std::filesystem::path source{};

  /// Those that are left once the algorithms to redo are dropped.
  std::vector<Conflict> unresolved(std::vector<Conflict> conflicts) const;
};

/// A results folder that is open for writing, by this process alone.
class ResultsFolder {
 public:
  /// Makes the folder, or takes it up again. Throws InputError, having changed no results, if it
  /// is in use or holds results of other definitions.
  ResultsFolder(const std::filesystem::path& path, const FolderRequest& request);

  const Results& results() const { return results_; }
  /// How many runs it dropped in order to redo them.
  std::size_t dropped() const { return dropped_; }
  /// A child process must close it, or it would hold the folder after this one was killed.
  int lock() const { return lock_.descriptor(); }

  /// Of a run that is about to be stored, as JSON. Throws std::runtime_error when it cannot write.
  void note_provenance(const std::string& json);
  /// The lines are those of the record. Throws std::runtime_error when it cannot write.
  void store(Record record, const std::string& record_line, const std::string& history_line);

 private:
  std::filesystem::path path_;
  std::set<std::string> noted_;
  LineFile lock_;
  Results results_;
  std::size_t dropped_ = 0;
  std::unique_ptr<LineFile> runs_;
  std::unique_ptr<LineFile> histories_;
};

/// Those with a folder whose manifest is `held`. An algorithm that has no run there has none.
std::vector<Conflict> conflicts_in(const std::filesystem::path& folder, const Manifest& held,
                                   const Manifest& wanted);

/// A file of someone else's that a results folder there would overwrite, if there is one.
std::optional<std::string> foreign_file(const std::filesystem::path& folder);

/// Whether the path is one of the files that a results folder cannot do without.
bool is_results_file(const std::filesystem::path& path);

/// Adds to `out` every run of the other folders that it lacks. Returns all that it then holds.
Results merge_folders(const std::filesystem::path& out,
                      const std::vector<std::filesystem::path>& folders);

/// How to get past conflicts by running some algorithms again; empty if that would not do.
std::string advise_redo(const std::vector<Conflict>& conflicts);

}  // namespace bitclimb
