#include "exclusions.hpp"

#include <algorithm>
#include <bitclimb/toolkit/propagation.hpp>

namespace bitclimb::sat {
namespace {

/// It reads so many clauses in all, which takes some 20 ms, and one goal has at most that many.
constexpr std::int64_t kMostClausesRead = 4'000'000;
constexpr std::int64_t kMostReadForAGoal = 20'000;
/// With more, none would have enough to find anything.
constexpr std::int64_t kMostGoals = 400'000;
constexpr Index kNoGoal = ~Index{0};

/// What the hard clauses imply once `first` is true, as far as reading so many of them shows.
std::vector<Formula::Literal> implications(const Formula& formula, UnitPropagation& propagation,
                                           Formula::Literal first, std::int64_t work_left) {
  std::vector<Formula::Literal> implied = {first};
  for (std::size_t next = 0; next < implied.size(); ++next) {
    const Formula::Literal literal = implied[next];
    work_left -= 1 + std::ssize(formula.clauses_with(literal ^ 1));
    if (next > 0 && work_left < 0) break;
    if (propagation.is_assigned(Formula::bit_of(literal))) continue;
    propagation.assign(literal, [&](Index clause) {
      if (formula.weights[clause] != Formula::kHard) return;
      if (const auto forced = propagation.implied_by(clause)) implied.push_back(*forced);
    });
  }
  propagation.clear();
  return implied;
}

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
  UnitPropagation propagation(formula, run.size());
  for (Index k = 0; k < goals.size(); ++k) {
    const auto literal = in_formula(goals[k]);
    if (!literal) continue;
    for (const Formula::Literal implied : implications(formula, propagation, *literal, share)) {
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
