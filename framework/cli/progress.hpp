// Both show on standard error, and only when that is a terminal.
#pragma once

#include <bitclimb/budget.hpp>
#include <bitclimb/score.hpp>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "os/terminal.hpp"
#include "run/observer.hpp"

namespace bitclimb::cli {

/// Of many runs.
class ProgressBar {
 public:
  void show(std::size_t done, std::size_t all);

 private:
  bool is_shown_ = can_show_status();
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double next_ = 0;
};

/// Of one run: its best so far, what is left, and the component at work. A thread of its own shows
/// it, so that the clock goes on while the run waits for an evaluation.
class SolveProgress final : public Observer {
 public:
  ~SolveProgress() override { stop(); }

  void start(const Budget& budget);
  /// Erases the line for good.
  void stop();
  void attend(const detail::RunState& run) noexcept override;

 private:
  void keep_showing(const std::stop_token& stop);
  std::vector<std::string> parts_after(double seconds) const;

  std::mutex mutex_;
  std::condition_variable_any wake_;
  Budget budget_;
  std::optional<Score> best_;
  double sign_ = 1;
  std::uint64_t spent_ = 0;
  std::string busy_;
  std::jthread thread_;
};

}  // namespace bitclimb::cli
