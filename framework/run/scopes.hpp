#pragma once

#include <algorithm>
#include <bitclimb/budget.hpp>
#include <bitclimb/decimal.hpp>
#include <bitclimb/problem.hpp>
#include <bitclimb/score.hpp>
#include <limits>
#include <span>
#include <vector>

#include "run/trail.hpp"

namespace bitclimb::detail {

inline constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();
inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// One level of a run's nested budgets. Its limits never pass those of the scope around it.
struct Scope {
  std::uint64_t first = 0;
  std::uint64_t limit = kUnlimited;
  double start = 0;
  double deadline = kNever;
  /// The merit that ends the scope.
  double goal = kNever;
  /// Tells apart the calls of a metaheuristic that stands for a local search; 0 outside any.
  std::uint64_t start_number = 0;
  bool has_best = false;
  Score best_score;
  /// The best's merit in a fine evaluator's units, once that is known.
  std::optional<Int128> best_count;
  Trail::Snapshot best;

  bool meets_goal(Score score) const { return score.feasible() && score.merit >= goal; }
  bool reached_goal() const { return has_best && meets_goal(best_score); }
};

/// The stack of a run's open scopes. A closed one keeps its memory for the next.
class Scopes {
 public:
  Scopes(const Problem& problem, const Budget& budget);

  Scope& whole() { return stack_.front(); }
  const Scope& whole() const { return stack_.front(); }
  Scope& innermost() { return stack_[depth_]; }
  const Scope& innermost() const { return stack_[depth_]; }
  /// From the outermost.
  std::span<Scope> all() { return {stack_.data(), depth_ + 1}; }
  std::span<const Scope> all() const { return {stack_.data(), depth_ + 1}; }

  /// Whether open() needs the time, which is slow to read.
  bool is_timed(const Budget& budget) const {
    return budget.seconds || innermost().deadline != kNever;
  }
  void open(const Budget& budget, std::uint64_t spent, double now);
  void close() { --depth_; }

  /// The least merit that ends an open scope.
  double nearest_goal() const;
  bool meets_a_goal(Score score) const { return score.feasible() && score.merit >= nearest_goal(); }
  bool reached_a_goal() const {
    return std::ranges::any_of(all(), [](const Scope& scope) { return scope.reached_goal(); });
  }

 private:
  /// The evaluations that a share is of.
  std::uint64_t shared_evaluations(const Budget& budget, std::uint64_t spent) const;

  const Problem& problem_;
  std::vector<Scope> stack_;
  std::size_t depth_ = 0;
};

}  // namespace bitclimb::detail
