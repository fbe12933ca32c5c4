#include "experiment/stale_values.hpp"

#include <algorithm>
#include <bitclimb/black_box.hpp>
#include <cmath>

#include "base/errors.hpp"
#include "os/process.hpp"
#include "run/evaluation_cache.hpp"

namespace bitclimb {
namespace {

constexpr std::size_t kStoredSamples = 3;
/// A noisy value is stale if it is this many standard deviations from a mean of so many calls.
constexpr double kDeviationsIfStale = 8;
constexpr std::uint64_t kFewestForDeviation = 5;

struct StoredRun {
  Task task;
  const Result* result;
};

/// A stored value, and what the problem gives now.
struct ChangedValue {
  std::size_t problem;
  std::uint64_t run;
  Outcome stored;
  Outcome now;
};

/// Runs with different solutions.
std::vector<StoredRun> sample_runs(const Config& config, std::size_t p, const Results& stored) {
  std::vector<StoredRun> samples;
  for (std::uint64_t run = 1; run <= config.runs; ++run) {
    for (std::size_t a = 0; a < config.algorithms.size(); ++a) {
      const Result* const result =
          stored.find(config.problems[p].name, config.algorithms[a].name, run);
      if (result == nullptr || std::ranges::any_of(samples, [&](const StoredRun& sample) {
            return sample.result->solution == result->solution;
          })) {
        continue;
      }
      samples.push_back({{p, a, run}, result});
      if (samples.size() == kStoredSamples) return samples;
    }
  }
  return samples;
}

bool outcomes_differ(Outcome a, Outcome b) {
  return detail::are_different({a.value, a.violation}, {b.value, b.violation});
}

/// The new outcome, if two calls agree that the stored one no longer holds.
std::optional<Outcome> changed_outcome(const Experiment& experiment, const StoredRun& sample) {
  const Result& stored = *sample.result;
  const auto count = static_cast<double>(stored.measurements.value_or(0));
  const double deviation = stored.standard_error.value_or(0) * std::sqrt(count);
  if (stored.measurements && (count < kFewestForDeviation || deviation == 0)) return std::nullopt;
  const auto is_far = [&](const std::optional<Outcome>& now) {
    if (!now) return false;  // The runs will report the failure.
    return stored.measurements
               ? std::abs(now->value - stored.value) > kDeviationsIfStale * deviation
               : outcomes_differ(*now, {stored.value, stored.violation});
  };
  const std::optional<Outcome> first = experiment.evaluate(sample.task, stored.solution);
  if (!first || !is_far(first)) return std::nullopt;
  const std::optional<Outcome> second = experiment.evaluate(sample.task, stored.solution);
  if (!second || !is_far(second)) return std::nullopt;
  // Two new values for a solution that was stored without noise show noise, and no change.
  return stored.measurements || !outcomes_differ(*first, *second) ? first : std::nullopt;
}

/// Calls `find` in a child process where it can, because a user's code may crash or start threads.
std::optional<ChangedValue> in_child(bool can_fork,
                                     const std::function<std::optional<ChangedValue>()>& find) {
  using Found = std::optional<ChangedValue>;
  if (!can_fork) return find();
  const std::shared_ptr<void> memory = shared_memory(sizeof(Found));
  Found* const shared = std::construct_at(static_cast<Found*>(memory.get()));
  wait_for_process(start_process([&] { *shared = find(); }));
  return *shared;
}

}  // namespace

void refuse_stale_values(const Experiment& experiment, const Results& stored) {
  const Config& config = experiment.config();
  std::vector<StoredRun> samples;
  for (std::size_t p = 0; p < config.problems.size(); ++p) {
    const Problem& problem = experiment.problem(p);
    if (problem.is_built_in() && as_black_box(problem) == nullptr) continue;
    std::ranges::copy(sample_runs(config, p, stored), std::back_inserter(samples));
  }
  if (samples.empty()) return;
  const auto changed = in_child(experiment.can_fork(), [&]() -> std::optional<ChangedValue> {
    for (const auto& [task, result] : samples) {
      if (const std::optional<Outcome> now = changed_outcome(experiment, {task, result}))
        return ChangedValue{task.problem, task.run, {result->value, result->violation}, *now};
    }
    return std::nullopt;
  });
  if (!changed) return;
  const bool is_value = changed->stored.value != changed->now.value;
  throw InputError(
      "the results folder has the {} {} for a solution of {} in run {}, but the problem now gives "
      "{}. Its objective or its data has changed, so give a new folder with --out",
      is_value ? "value" : "violation",
      is_value ? changed->stored.value : changed->stored.violation,
      quote(config.problems[changed->problem].name), changed->run,
      is_value ? changed->now.value : changed->now.violation);
}

}  // namespace bitclimb
