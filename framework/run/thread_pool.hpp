#pragma once

#include <atomic>
#include <bitclimb/run.hpp>
#include <functional>
#include <memory>
#include <vector>

#include "run/scopes.hpp"

namespace bitclimb::detail {

/// Splits a run among threads, each with a run of its own, and merges what they find.
class ThreadPool {
 public:
  /// What the workers share during one call of work().
  struct Shift {
    /// Each stops once it has spent more than this.
    std::atomic<std::uint64_t> cutoff = kUnlimited;
    std::atomic<bool> dismissed = false;
  };

  ThreadPool(RunState& leader, std::size_t threads);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  std::size_t threads() const { return threads_; }
  /// They are kept, with their evaluators, from one call to the next.
  const std::vector<std::unique_ptr<RunState>>& workers() const { return workers_; }

  /// Run::in_parallel.
  void work(const std::function<void(Run&, std::size_t)>& search);
  /// Hands the workers' findings to the leader, if it does not have them yet.
  void end_shift();

 private:
  void begin_shift();
  void report_goal(const RunState& worker);
  /// Whether it found something, and its best came before another had reached the goal.
  bool is_in_time(const RunState& worker) const;
  const RunState* find_winner() const;
  void merge_histories(std::uint64_t began_at);
  /// The leader's count at the moment when each worker had spent that much.
  std::uint64_t in_leaders_count(std::uint64_t began_at, std::uint64_t evaluations) const;
  bool is_counted() const;

  RunState& leader_;
  std::size_t threads_;
  std::vector<std::unique_ptr<RunState>> workers_;
  /// It outlives its end, since a worker that the Watchdog has abandoned may still read it.
  std::unique_ptr<Shift> shift_;
  bool is_in_shift_ = false;
};

}  // namespace bitclimb::detail
