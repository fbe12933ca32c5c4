// The space of an algorithm's parameters, and irace's files for it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "experiment/manifest.hpp"

namespace bitclimb {

struct Tunable {
  /// From the algorithm's root, such as "local_search.p_f".
  std::string path;
  /// The rest of its line in irace's parameters.txt: type, domain and condition.
  std::string domain;
};

/// Each choice, boolean and bounded number in the algorithm's tree, but for the `fixed` paths.
std::vector<Tunable> tunables_of(const Spec& algorithm, const std::vector<std::string>& fixed);

/// With fewer, irace refuses to start.
std::uint64_t fewest_experiments(std::size_t parameters);

struct Scenario {
  std::filesystem::path program;
  std::uint64_t experiments;
  std::uint64_t seed;
};

/// Writes scenario.txt, parameters.txt, target-runner, and a config for each problem.
void write_scenario(const std::filesystem::path& folder, const Manifest& manifest,
                    const Spec& algorithm, const std::vector<Tunable>& tunables,
                    const Scenario& scenario);

/// Does one run of the config's first algorithm, and returns the number that irace minimises.
double cost_of_trial(Config config, std::uint64_t seed);

/// The assignments of the best configuration in irace's output. Throws InputError.
std::vector<std::string> read_winner(const std::string& log);

/// The algorithm with the values given, each as PATH=VALUE. A parameter that a changed choice has
/// made void is dropped.
Node with_values(const Spec& algorithm, const std::vector<std::string>& assignments);

}  // namespace bitclimb
