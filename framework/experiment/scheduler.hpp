#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "experiment/failures.hpp"
#include "experiment/results_folder.hpp"

namespace bitclimb {

/// Hands out the tasks that a folder lacks, to any thread, and stores what comes back. It goes on
/// after a failed run, and hands out no more after a signal or an error of its own.
class Scheduler {
 public:
  struct Listener {
    /// Hears how many tasks have ended, of how many.
    std::function<void(std::size_t, std::size_t)> progress;
    /// Hears of the first failure of each kind, at once.
    std::function<void(const std::string&)> failure;
  };

  /// Throws InputError if the folder's values are stale.
  Scheduler(const Experiment& experiment, ResultsFolder& folder, Shard shard, Listener listener);

  std::optional<Task> next();
  void finish(const Delivery& delivery);
  /// Performs that many tasks at once, until none is left.
  void work(std::size_t jobs);

  std::size_t missing_at_start() const { return tasks_.size(); }
  std::size_t present_at_start() const { return present_; }
  const Failures& failures() const { return failures_; }
  /// Why it could not go on, if so.
  const std::string& error() const { return error_; }
  /// The records of runs that were cut short or could not be written, and of first failures.
  const std::vector<std::string>& unstored() const { return unstored_; }

 private:
  void work_in_processes(std::size_t jobs);
  void work_in_threads(std::size_t jobs);
  bool store(const Delivery& delivery);
  void give_up(const std::string& error);

  const Experiment& experiment_;
  ResultsFolder& folder_;
  Listener listener_;
  std::vector<Task> tasks_;
  std::size_t present_ = 0;
  std::mutex mutex_;
  std::size_t handed_out_ = 0;
  std::size_t ended_ = 0;
  Failures failures_;
  std::string error_;
  std::vector<std::string> unstored_;
};

}  // namespace bitclimb
