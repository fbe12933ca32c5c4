#pragma once

#include <bitclimb/result.hpp>
#include <exception>
#include <functional>

#include "component/spec.hpp"
#include "run/run_options.hpp"

namespace bitclimb {

struct Execution {
  /// Without a solution, if the run failed or was stopped before its first evaluation ended.
  Result result;
  /// Set when a component failed, or there is no solution.
  std::exception_ptr error;

  bool has_solution() const { return result.solution.size() > 0; }
};

/// Makes an algorithm, and runs it once.
Execution execute(const Problem& problem, const Spec& algorithm, const RunOptions& options);

/// The same for a search given as a function, which has all of the budget: nothing is measured
/// again.
Execution execute(const Problem& problem, const std::function<void(Run&)>& search,
                  const RunOptions& options);

/// Throws InputError if they do not suit the problem.
void check_options(const Problem& problem, const RunOptions& options);

/// Calls `prepare` as if inside a run, so that a Watchdog can name a component that crashes in it.
void rehearse(const Problem& problem, const std::function<void()>& prepare);

}  // namespace bitclimb
