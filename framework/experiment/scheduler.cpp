#include "experiment/scheduler.hpp"

#include <algorithm>
#include <thread>

#include "experiment/stale_values.hpp"
#include "experiment/workers.hpp"
#include "os/signals.hpp"

namespace bitclimb {

Scheduler::Scheduler(const Experiment& experiment, ResultsFolder& folder, Shard shard,
                     Listener listener)
    : experiment_(experiment),
      folder_(folder),
      listener_(std::move(listener)),
      tasks_(experiment.tasks(shard)),
      failures_(experiment.config()) {
  refuse_stale_values(experiment, folder.results());
  const Config& config = experiment.config();
  present_ = std::erase_if(tasks_, [&](const Task& task) {
    const bool is_stored =
        folder.results().find(config.problems[task.problem].name,
                              config.algorithms[task.algorithm].name, task.run) != nullptr;
    if (is_stored) failures_.note_stored(task);
    return is_stored;
  });
}

std::optional<Task> Scheduler::next() {
  const std::scoped_lock lock(mutex_);
  while (handed_out_ < tasks_.size() && error_.empty() && interrupt_signal() == 0) {
    const Task& task = tasks_[handed_out_++];
    if (!failures_.gives_up(task)) return task;
    ++ended_;
  }
  return std::nullopt;
}

void Scheduler::finish(const Delivery& delivery) {
  using Ending = Delivery::Ending;
  const std::scoped_lock lock(mutex_);
  bool is_shown = failures_.note(delivery);
  if (is_shown) listener_.failure(failures_.name_of(delivery.task) + ": " + delivery.error);
  if (delivery.ending == Ending::finished) is_shown = !store(delivery);
  if (delivery.ending == Ending::unfit) give_up(delivery.error);
  if (delivery.ending == Ending::interrupted) {
    is_shown = true;
    if (interrupt_signal() == 0) give_up("another process was interrupted");
  }
  if (is_shown && !delivery.record.empty()) unstored_.push_back(delivery.record);
  listener_.progress(++ended_, tasks_.size());
}

bool Scheduler::store(const Delivery& delivery) {
  try {
    Record record = parse_record(delivery.record);
    record.result.history = parse_history(delivery.history).result.history;
    folder_.note_provenance(delivery.provenance);
    folder_.store(std::move(record), delivery.record, delivery.history);
    return true;
  } catch (const std::exception& error) {
    give_up(error.what());
    return false;
  }
}

void Scheduler::give_up(const std::string& error) {
  if (error_.empty()) error_ = error;
}

void Scheduler::work(std::size_t jobs) {
  if (!experiment_.can_fork()) return work_in_threads(jobs);
  try {
    work_in_processes(jobs);
  } catch (const std::exception& error) {
    const std::scoped_lock lock(mutex_);
    give_up(error.what());
  }
}

void Scheduler::work_in_processes(std::size_t jobs) {
  Workers workers(experiment_, jobs, folder_.lock());
  const auto employ = [&] {
    for (std::optional<Task> task; workers.has_room() && (task = next());) workers.start(*task);
  };
  for (employ(); workers.busy() > 0; employ()) {
    const Delivery delivery = workers.wait();
    // The worker need not wait for the disk.
    if (delivery.ending == Delivery::Ending::finished) employ();
    finish(delivery);
  }
}

void Scheduler::work_in_threads(std::size_t jobs) {
  const auto loop = [this] {
    while (const std::optional<Task> task = next()) {
      finish(Delivery::of(*task, experiment_.perform(*task)));
    }
  };
  std::vector<std::jthread> helpers;
  for (std::size_t k = 1; k < std::min(jobs, tasks_.size()); ++k) helpers.emplace_back(loop);
  loop();
}

}  // namespace bitclimb
