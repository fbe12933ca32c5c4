#pragma once

#include <bitclimb/result.hpp>
#include <exception>
#include <functional>
#include <optional>

#include "core/spec.hpp"

namespace bitclimb {

struct RunOptions {
  Budget budget{};
  std::uint64_t seed = 1;
  std::size_t threads = 1;
  /// Evaluated first, so that the algorithm starts from it.
  std::optional<Bits> start{};
  /// Hears of improvements as they come. With several threads, calls overlap and some are stale.
  std::function<void(const Improvement&)> on_improvement{};
};

struct Execution {
  /// Without a solution, if the run failed or was stopped before its first evaluation ended.
  Result result;
  /// Set when a component failed, or there is no solution.
  std::exception_ptr error;

  bool has_solution() const { return result.solution.size() > 0; }
};

/// Makes an algorithm, and runs it once.
Execution execute(const Problem& problem, const Spec& algorithm, const RunOptions& options);

/// The same for a search given as a function.
Execution execute(const Problem& problem, const std::function<void(Run&)>& search,
                  const RunOptions& options);

}  // namespace bitclimb
