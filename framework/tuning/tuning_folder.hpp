#pragma once

#include <filesystem>
#include <optional>

#include "os/files.hpp"
#include "tuning/scenario.hpp"

namespace bitclimb {

/// The folder of a scenario. That of a supervised one is locked, and can be resumed until finish().
class TuningFolder {
 public:
  /// Throws InputError, and changes nothing, unless the path is free or holds an unfinished
  /// scenario.
  static void check(const std::filesystem::path& path);

  /// Writes the scenario. Throws InputError if the folder is in use or holds another one.
  TuningFolder(std::filesystem::path path, const Scenario& scenario);

  const std::filesystem::path& path() const { return path_; }
  /// How many trials an earlier `tune` has done.
  std::size_t known_trials() const { return known_trials_; }
  void finish() const;

 private:
  std::filesystem::path path_;
  std::optional<LineFile> lock_;
  std::size_t known_trials_ = 0;
};

}  // namespace bitclimb
