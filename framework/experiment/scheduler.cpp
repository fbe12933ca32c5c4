#include "experiment/scheduler.hpp"

#include <sched.h>

#include <algorithm>
#include <thread>

#include "core/ticker.hpp"

namespace bitclimb {

Delivery Delivery::of(const Record& record) {
  const bool solved = record.result.solution.size() > 0;
  const bool finished = solved && record.result.stop != StopReason::interrupted;
  const bool failed = !record.error.empty() && interrupt_signal() == 0;
  return {solved ? to_json(record) : "", finished ? history_to_json(record) : "",
          failed ? fmt::format("run {} of {} on {}: {}", record.run, quote(record.algorithm),
                               quote(record.problem), record.error)
                 : ""};
}

Scheduler::Scheduler(const Experiment& experiment, ResultsFolder& folder, Shard shard,
                     Progress progress)
    : experiment_(experiment),
      folder_(folder),
      progress_(std::move(progress)),
      tasks_(experiment.tasks(shard)) {
  const Config& config = experiment.config();
  present_ = std::erase_if(tasks_, [&](const Task& task) {
    return folder.results().find(config.problems[task.problem].name,
                                 config.algorithms[task.algorithm].name, task.run) != nullptr;
  });
}

std::optional<Task> Scheduler::next() {
  const std::scoped_lock lock(mutex_);
  if (handed_out_ == tasks_.size() || !error_.empty() || interrupt_signal() != 0) {
    return std::nullopt;
  }
  return tasks_[handed_out_++];
}

void Scheduler::finish(const Delivery& delivery) {
  const std::scoped_lock lock(mutex_);
  std::string failure = delivery.error;
  if (!delivery.history.empty()) {
    try {
      folder_.store(delivery.record, delivery.history);
      return progress_(++done_, tasks_.size());
    } catch (const std::exception& error) {
      failure = error.what();
    }
  }
  if (failure.empty() && interrupt_signal() == 0) failure = "another process was interrupted";
  if (error_.empty()) error_ = failure;
  if (!delivery.record.empty()) unstored_.push_back(delivery.record);
}

void Scheduler::work(std::size_t jobs) {
  const auto loop = [this] {
    while (const std::optional<Task> task = next())
      finish(Delivery::of(experiment_.perform(*task)));
  };
  std::vector<std::jthread> helpers;
  for (std::size_t k = 1; k < std::min(jobs, tasks_.size()); ++k) helpers.emplace_back(loop);
  loop();
}

std::size_t available_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace bitclimb
