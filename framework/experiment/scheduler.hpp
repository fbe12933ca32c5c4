#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/results.hpp"

namespace bitclimb {

/// How a task ended, as text, so that it can cross between processes.
struct Delivery {
  /// Empty when the run has no solution.
  std::string record;
  /// Empty unless the run finished.
  std::string history;
  std::string error;

  static Delivery of(const Record& record);
};

/// Hands out the tasks that a folder lacks, to any thread, and stores what comes back. After a
/// failure or a signal it hands out no more.
class Scheduler {
 public:
  /// Hears how many tasks are done, of how many.
  using Progress = std::function<void(std::size_t, std::size_t)>;

  Scheduler(const Experiment& experiment, ResultsFolder& folder, Shard shard, Progress progress);

  std::optional<Task> next();
  void finish(const Delivery& delivery);
  /// Performs tasks on that many threads, until none is left.
  void work(std::size_t jobs);

  std::size_t missing_at_start() const { return tasks_.size(); }
  std::size_t present_at_start() const { return present_; }
  /// The first failure, if any.
  const std::string& error() const { return error_; }
  /// The records of runs that were cut short, or could not be written.
  const std::vector<std::string>& unstored() const { return unstored_; }

 private:
  const Experiment& experiment_;
  ResultsFolder& folder_;
  Progress progress_;
  std::vector<Task> tasks_;
  std::size_t present_ = 0;
  std::mutex mutex_;
  std::size_t handed_out_ = 0;
  std::size_t done_ = 0;
  std::string error_;
  std::vector<std::string> unstored_;
};

/// The cores that this process may use.
std::size_t available_cores();

}  // namespace bitclimb
