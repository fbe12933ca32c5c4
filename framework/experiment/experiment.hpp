#pragma once

#include <memory>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "experiment/manifest.hpp"
#include "experiment/record.hpp"
#include "run/execute.hpp"

namespace bitclimb {

/// One run to do, by positions in the config. Runs count from 1.
struct Task {
  std::size_t problem = 0;
  std::size_t algorithm = 0;
  std::uint64_t run = 1;
};

/// Part `index` of `count`, from 1.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;
};

/// A config with its problems in memory. Any thread may perform any task.
class Experiment {
 public:
  /// Makes every problem, and every algorithm for each, so that bad input shows before any search.
  /// An algorithm that fails otherwise is left to fail in its runs.
  explicit Experiment(Config config);

  const Config& config() const { return config_; }
  const Manifest& manifest() const { return manifest_; }
  const Problem& problem(std::size_t position) const { return *problems_.at(position); }
  /// False when a plugin keeps threads of its own, which a child process would lack.
  bool can_fork() const { return can_fork_; }
  static constexpr std::string_view kSharedProcess =
      "a plugin keeps threads of its own, so the runs share one process, and a crash ends all";

  /// First runs first, so that an unfinished experiment has some of everything.
  std::vector<Task> tasks(Shard shard = {}) const;

  /// A failure is returned in the record, which then may have no solution.
  Record perform(const Task& task) const { return perform(task, options_of(task)); }
  Record perform(const Task& task, const RunOptions& options) const;
  /// One call of the problem of that task. Nothing if it fails.
  std::optional<Outcome> evaluate(const Task& task, const Bits& solution) const;
  RunOptions options_of(const Task& task) const;
  Record record_of(const Task& task, Execution execution) const;

 private:
  std::vector<Spec> examine(const Spec& algorithm) const;

  Config config_;
  std::vector<std::unique_ptr<Problem>> problems_;
  Manifest manifest_;
  bool can_fork_ = true;
};

/// The first run has the config's seed. Later ones are scattered, so that two seeds share no run.
std::uint64_t seed_of_run(std::uint64_t seed, std::uint64_t run);

}  // namespace bitclimb
