#include "experiment/replay.hpp"

#include "experiment/conflicts.hpp"
#include "experiment/experiment.hpp"

namespace bitclimb {

bool Replay::matches() const {
  return stored != nullptr && stored->solution == record.result.solution &&
         stored->value == record.result.value && stored->evaluations == record.result.evaluations;
}

Replay replay(const Results& results, Config config, std::uint64_t run, bool trace) {
  const Experiment experiment(std::move(config));
  const auto conflicts = conflicts_between(results.manifest(), experiment.manifest());
  const Manifest& own = experiment.manifest();
  const Result* const stored = results.find(own.problems[0].name, own.algorithms[0].name, run);
  // A run that failed may be tried with repaired code.
  if (stored != nullptr && !conflicts.empty())
    throw InputError("it would not be the same run:{}", describe(conflicts));

  const Task task{0, 0, run};
  RunOptions options = experiment.options_of(task);
  options.trace |= trace;
  return {experiment.perform(task, options), stored};
}

}  // namespace bitclimb
