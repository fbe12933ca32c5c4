#include "experiment/experiment.hpp"

#include <bitclimb/search.hpp>

#include "core/execute.hpp"

namespace bitclimb {

std::uint64_t seed_of_run(std::uint64_t seed, std::uint64_t run) {
  // Below 2^53, so that any JSON reader holds it exactly.
  return run == 1 ? seed : Random(seed, run).next() >> 11;
}

std::string message_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& known) {
    return known.what();
  } catch (...) {
    return "something was thrown that is not a std::exception";
  }
}

Experiment::Experiment(Config config) : config_(std::move(config)) {
  if (config_.problems.empty()) throw InputError("the config needs `problem` or `problems`");
  for (const Config::Instance& instance : config_.problems) {
    const Budget budget = config_.budget_for(instance);
    if (!budget.bounded() && !budget.target) {
      throw InputError("the config needs a `budget`, such as {{evaluations: 100000}}");
    }
    problems_.push_back(make<Problem>(instance.spec));
    for (const Config::Algorithm& algorithm : config_.algorithms) {
      make<Metaheuristic>(algorithm.spec, problems_.back().get());
    }
  }
  manifest_ = Manifest::of(config_, problems_);
}

std::vector<Task> Experiment::tasks(Shard shard) const {
  const std::size_t algorithms = config_.algorithms.size();
  const std::size_t cells = problems_.size() * algorithms;
  if (static_cast<double>(cells) * static_cast<double>(config_.runs) > kMaxRuns) {
    throw InputError("the experiment passes the limit of {} runs in all", kMaxRuns);
  }
  std::vector<Task> tasks;
  for (std::uint64_t run = 0; run < config_.runs; ++run) {
    for (std::size_t cell = 0; cell < cells; ++cell) {
      // Dealt out along the runs of each cell, so that every shard gets its part of the slow ones.
      if ((cell * config_.runs + run) % shard.count + 1 != shard.index) continue;
      tasks.push_back({cell / algorithms, cell % algorithms, run + 1});
    }
  }
  return tasks;
}

Record Experiment::perform(const Task& task) const {
  const Config::Instance& instance = config_.problems.at(task.problem);
  const Config::Algorithm& algorithm = config_.algorithms.at(task.algorithm);
  const Problem& family = *problems_[task.problem];
  Record record{instance.name, algorithm.name, task.run, seed_of_run(config_.seed, task.run),
                family.sense()};
  try {
    const std::unique_ptr<Problem> own = family.instance_for_run(task.run);
    if (own) detail::name_component(*own, family.type());
    Execution execution =
        execute(own ? *own : family, algorithm.spec,
                {config_.budget_for(instance), record.seed, config_.threads.value_or(1)});
    record.result = std::move(execution.result);
    if (execution.error) record.error = message_of(execution.error);
  } catch (...) {
    record.error = message_of(std::current_exception());
  }
  return record;
}

}  // namespace bitclimb
