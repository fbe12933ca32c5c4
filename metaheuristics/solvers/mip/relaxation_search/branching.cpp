#include "branching.hpp"

#include <cmath>

namespace bitclimb::relaxation {
namespace {

/// Setting a bit settles far more than clearing one, so a plunge leans that way.
constexpr double kRoundsUp = 0.3;
/// As a share of a branch's merit, so that threads and repeated searches differ.
constexpr double kBranchNoise = 0.05;
/// As a share of a step in cost. A side that loses nothing must not hide what the other loses.
constexpr double kLeastLoss = 1e-6;

}  // namespace

void Branching::change_rule(Random& random) {
  // Half of the plunges branch so as to raise the bound, which keeps the tree small.
  constexpr std::array kOthers = {Rule::nearest_up, Rule::guided, Rule::cheapest_rows};
  rule_ = random.chance(0.5) ? Rule::pseudo_costs : kOthers.at(random.below(kOthers.size()));
}

void Branching::learn(const Branch& branch, double loss) {
  const std::size_t side = branch.goes_up ? 1 : 0;
  for (Mean* known : {&pseudo_costs_[branch.variable].at(side), &all_pseudo_costs_.at(side)}) {
    known->total += loss;
    ++known->count;
  }
}

double Branching::pseudo_cost(Index variable, bool goes_up) const {
  const Mean& own = pseudo_costs_[variable][goes_up ? 1 : 0];
  const Mean& all = all_pseudo_costs_[goes_up ? 1 : 0];
  return own.count > 0 ? own.total / own.count : (all.total + cost_step_) / (all.count + 1);
}

Branching::Opinion Branching::judge(Index variable, std::int64_t below, double fraction) const {
  if (rule_ == Rule::nearest_up) return {fraction, true};
  if (rule_ == Rule::cheapest_rows) {
    const double rise = (std::max(program_.costs[variable], 0.0) + cost_step_) * (1 - fraction);
    return {fraction * static_cast<double>(program_.columns()[variable].size()) / rise, true};
  }
  if (rule_ == Rule::guided && !guide_.empty()) {
    return guide_[variable] > below ? Opinion{fraction, true} : Opinion{(1 - fraction) / 2, false};
  }
  const double down = std::max(pseudo_cost(variable, false) * fraction, kLeastLoss * cost_step_);
  const double up = std::max(pseudo_cost(variable, true) * (1 - fraction), kLeastLoss * cost_step_);
  return {down * up, fraction > kRoundsUp || up < down};
}

std::optional<Branch> Branching::choose(std::span<const Index> fractional, const Simplex& simplex,
                                        const Domains& domains, Random& random) const {
  std::optional<Branch> chosen;
  double best = -HUGE_VAL;
  for (const Index variable : fractional) {
    const double value = simplex.value(variable);
    const auto below = static_cast<std::int64_t>(std::floor(value));
    if (below < domains.lower(variable) || below >= domains.upper(variable)) continue;
    const Opinion opinion = judge(variable, below, value - std::floor(value));
    const double merit = opinion.merit * (1 + kBranchNoise * random.uniform());
    if (merit <= best) continue;
    best = merit;
    chosen = {variable, opinion.goes_up, opinion.goes_up ? below + 1 : below};
  }
  return chosen;
}

}  // namespace bitclimb::relaxation
