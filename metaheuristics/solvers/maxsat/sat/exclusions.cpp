#include "exclusions.hpp"

#include <algorithm>

namespace bitclimb::sat {
namespace {

/// It reads so many clauses in all, which takes some 20 ms, and one goal has at most that many.
constexpr std::int64_t kMostClausesRead = 4'000'000;
constexpr std::int64_t kMostReadForAGoal = 20'000;
/// With more, none would have enough to find anything.
constexpr std::int64_t kMostGoals = 400'000;
constexpr Index kNoGoal = ~Index{0};

class Propagation {
 public:
  Propagation(const Formula& formula, std::size_t bits) : formula_(formula), is_true_(2 * bits) {}

  /// What the hard clauses then imply, as far as reading so many of them shows.
  std::span<const Formula::Literal> from(Formula::Literal first, std::int64_t work_left) {
    for (const Formula::Literal literal : trail_) is_true_[literal] = 0;
    trail_.assign(1, first);
    is_true_[first] = 1;
    for (std::size_t next = 0; next < trail_.size() && work_left > 0; ++next) {
      std::span<const std::uint32_t> clauses = formula_.clauses_with(trail_[next] ^ 1);
      clauses = clauses.first(std::min(clauses.size(), static_cast<std::size_t>(work_left)));
      work_left -= std::ssize(clauses);
      for (const std::uint32_t clause : clauses) {
        if (formula_.weights[clause] == Formula::kHard) propagate(formula_.clause(clause));
      }
    }
    return trail_;
  }

 private:
  void propagate(std::span<const Formula::Literal> clause) {
    // Longer ones are seldom left with one literal, and dear to read.
    constexpr std::size_t kLongest = 8;
    if (clause.size() > kLongest) return;
    std::optional<Formula::Literal> open;
    for (const Formula::Literal literal : clause) {
      if (is_true_[literal ^ 1] != 0) continue;
      if (open || is_true_[literal] != 0) return;
      open = literal;
    }
    if (!open) return;
    is_true_[*open] = 1;
    trail_.push_back(*open);
  }

  const Formula& formula_;
  std::vector<std::uint8_t> is_true_;
  std::vector<Formula::Literal> trail_;
};

}  // namespace

std::vector<std::vector<Index>> find_exclusions(const Formula& formula, std::span<const Goal> goals,
                                                Run& run) {
  if (std::ssize(goals) > kMostGoals) return {};
  const auto in_formula = [&](const Goal& goal) -> std::optional<Formula::Literal> {
    const auto bit = static_cast<Index>(std::abs(goal.literal) - 1);
    if (bit >= run.size()) return std::nullopt;
    return Formula::literal_of(bit, goal.literal > 0);
  };
  std::vector<Index> goal_of(2 * run.size(), kNoGoal);
  for (Index k = 0; k < goals.size(); ++k) {
    if (const auto literal = in_formula(goals[k])) goal_of[*literal] = k;
  }
  const std::int64_t share =
      std::min(kMostReadForAGoal, kMostClausesRead / (1 + std::ssize(goals)));
  std::vector<std::vector<Index>> rivals(goals.size());
  Propagation propagation(formula, run.size());
  for (Index k = 0; k < goals.size(); ++k) {
    const auto literal = in_formula(goals[k]);
    if (!literal) continue;
    for (const Formula::Literal implied : propagation.from(*literal, share)) {
      const Index other = goal_of[implied ^ 1];
      if (other == kNoGoal) continue;
      rivals[k].push_back(other);
      rivals[other].push_back(k);
    }
  }
  for (std::vector<Index>& own : rivals) {
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
  return rivals;
}

}  // namespace bitclimb::sat
