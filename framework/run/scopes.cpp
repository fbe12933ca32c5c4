#include "run/scopes.hpp"

#include <cmath>

namespace bitclimb::detail {

Scopes::Scopes(const Problem& problem, const Budget& budget) : problem_(problem), stack_(1) {
  const double sign = merit_sign(problem.sense());
  whole().limit = budget.evaluations.value_or(kUnlimited);
  whole().deadline = budget.seconds.value_or(kNever);
  if (budget.target) whole().goal = sign * *budget.target;
  if (budget.target_remainder) whole().goal = std::nextafter(whole().goal, kNever);
  if (const auto optimum = problem.bound(); optimum && budget.stop_at_optimum) {
    whole().goal = std::min(whole().goal, sign * *optimum);
  }
}

std::uint64_t Scopes::shared_evaluations(const Budget& budget, std::uint64_t spent) const {
  // As many passes over the bits as an anneal usually needs.
  constexpr std::uint64_t kFirstSweeps = 1000;
  const Scope& outer = innermost();
  if (outer.limit != kUnlimited) return outer.limit - outer.first;
  if (outer.deadline != kNever || budget.evaluations || budget.seconds) return kUnlimited;
  // With no limit to share, a part that is called again and again gets ever longer.
  return std::max<std::uint64_t>(spent, kFirstSweeps * problem_.size());
}

void Scopes::open(const Budget& budget, std::uint64_t spent, double now) {
  if (depth_ + 1 == stack_.size()) stack_.emplace_back();
  const Scope& outer = innermost();
  std::uint64_t evaluations = budget.evaluations.value_or(kUnlimited);
  double time = budget.seconds.value_or(kNever);
  if (budget.share) {
    if (const std::uint64_t shared = shared_evaluations(budget, spent); shared != kUnlimited) {
      const double part = std::min(*budget.share, 1.0) * static_cast<double>(shared);
      evaluations = std::min(evaluations, static_cast<std::uint64_t>(std::max(1.0, part)));
    }
    if (outer.deadline != kNever) {
      time = std::min(time, *budget.share * (outer.deadline - outer.start));
    }
  }
  Scope& inner = stack_[++depth_];
  inner.first = spent;
  inner.limit = evaluations < outer.limit - spent ? spent + evaluations : outer.limit;
  inner.start = now;
  inner.deadline = std::min(outer.deadline, now + time);
  inner.goal = budget.target ? merit_sign(problem_.sense()) * *budget.target : kNever;
  inner.start_number = outer.start_number;
  inner.has_best = false;
}

double Scopes::nearest_goal() const {
  double goal = kNever;
  for (const Scope& scope : all()) goal = std::min(goal, scope.goal);
  return goal;
}

}  // namespace bitclimb::detail
