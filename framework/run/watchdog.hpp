#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <vector>

#include "run/execute.hpp"
#include "run/presence.hpp"

namespace bitclimb {

/// A component would not stop. The message names it.
class Hang : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  static constexpr std::string_view kAdvice =
      "look for an endless loop. Long work that evaluates nothing must call run.stop_if_due(), and "
      "Stop must not be swallowed";
};

/// Ends the process when a run crashes or will not stop, since nothing less can end such a run.
/// It names the component, and saves the best so far. A process that has one does one run at a
/// time, and lets it handle the fatal signals.
class Watchdog {
 public:
  /// Gets the failed run, on the watchdog's thread, and returns the process's exit status.
  using LastWords = std::function<int(const Execution&)>;

  explicit Watchdog(LastWords last_words);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  /// The seconds for which a search without a time limit may show no sign of life:
  /// BITCLIMB_PATIENCE, or else a minute. Throws InputError.
  static double patience();

  /// For Presence. The first to enter is the run; the others are its workers.
  static void enter(detail::RunState& run);
  static void leave(const detail::RunState& run);

 private:
  /// Times are counted in the watchdog's own ticks, so that a process which was suspended is not
  /// blamed for it.
  struct Ward {
    detail::RunState* run;
    std::uint64_t pulse = 0;
    double silent = 0;
    double overdue = 0;
    double overdue_in_problem = 0;
  };

  void watch(const std::stop_token& stop);
  void examine(Ward& ward);
  [[noreturn]] void abandon(const std::exception_ptr& error, bool problem_is_sound);

  LastWords last_words_;
  double patience_ = patience();
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::vector<Ward> wards_;
  std::jthread thread_;
};

}  // namespace bitclimb
