// The files that irace reads.
#pragma once

#include <filesystem>

#include "config/config.hpp"
#include "experiment/manifest.hpp"
#include "tuning/space.hpp"

namespace bitclimb {

/// A line for each trial of a supervised scenario: irace's number of the configuration, the cost,
/// and the switches.
inline constexpr const char* kTrialsFile = "trials.log";
inline constexpr const char* kFailuresFile = "failures.log";
/// It is there until `tune` has done every step. Its first line identifies the scenario, and each
/// other has the cost of a trial, which is then not run again. So irace repeats its races quickly.
inline constexpr const char* kResumeFile = "resume.log";

struct Scenario {
  /// Its problems are the instances, and its one algorithm is what the values are put into.
  Manifest manifest;
  Space space;
  std::filesystem::path program;
  std::uint64_t experiments;
  std::uint64_t seed;
  /// Whether `tune` runs irace itself. It then starts from the space's suggestions, logs each
  /// trial, drops a configuration that fails, and never has an instance that an experiment has.
  bool is_supervised = false;
  std::size_t jobs = 1;

  /// With fewer, irace refuses to start.
  std::uint64_t fewest_experiments() const;
  /// Differs for scenarios in which irace would ask for other trials, or get other costs.
  std::string digest() const;
  void write(const std::filesystem::path& folder) const;
};

/// Does one run of the config's first algorithm, and returns the number that irace minimises.
double cost_of_trial(Config config, std::uint64_t seed);

}  // namespace bitclimb
