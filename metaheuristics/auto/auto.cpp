// Chooses by structure, size and budget alone. docs/solving.md has the same rules as a table.

#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <cmath>

namespace {

using namespace bitclimb;

/// The passes over all bits that a budget in evaluations allows.
double sweeps_in(const Budget& budget, std::size_t size) {
  if (!budget.evaluations) return std::numeric_limits<double>::infinity();
  return static_cast<double>(*budget.evaluations) / static_cast<double>(size);
}

/// One anneal when the budget is tight, and several when each can still be slow.
std::string plain_annealing(double sweeps) {
  const double anneals = std::clamp(std::floor(sweeps / 150), 1.0, 4.0);
  return fmt::format("{{type: multistart, local_search: {{type: annealing, sweeps: {:.0f}}}}}",
                     std::ceil(sweeps / anneals));
}

std::string for_quadratic(const QuadraticForm& form, const Budget& budget) {
  const double sweeps = sweeps_in(budget, form.size());
  if (sweeps < 5000) return plain_annealing(sweeps);
  const auto entries = static_cast<double>(form.ends.size());
  const bool is_dense = entries > 64 * static_cast<double>(form.size());
  if (!is_dense && sweeps >= 64 * 500) return "replica_annealing";

  // Linear terms order the bits early, which leaves less to be decided at high temperatures.
  const bool is_cut =
      std::all_of(form.linear.begin(), form.linear.end(), [](double l) { return l == 0; });
  const std::string_view start = is_cut ? "0.4" : "0.22";
  // One chain has a good answer sooner. 64 replicas are the more reliable, once they are
  // affordable.
  constexpr double kEntriesASecond = 1e9;
  const bool has_time = !budget.seconds || *budget.seconds * kEntriesASecond > 3000 * entries;
  if (!has_time || sweeps < 64 * 3000)
    return fmt::format("{{type: chain_annealing, start: {}}}", start);
  return fmt::format(
      "{{type: sequence, stages: [{{type: chain_annealing, start: {}, budget: {{evaluations: "
      "{}}}}}, "
      "replica_annealing]}}",
      start, 3000 * form.size());
}

std::string for_formula(const Formula& formula, std::size_t size, const Budget& budget) {
  if (std::count(formula.weights.begin(), formula.weights.end(), Formula::kHard) > 0) {
    return "clause_weighting";
  }
  // Weighting is at its best when few clauses stay false, and annealing when many do.
  const double sweeps = sweeps_in(budget, size);
  if (sweeps < 5000) return plain_annealing(sweeps);
  return "{type: sequence, stages: [{type: clause_weighting, budget: {share: 0.3}}, "
         "{type: annealing, budget: {share: 0.25}}, clause_weighting]}";
}

class Auto final : public Planner {
 public:
  std::string plan(const Problem& problem, const Budget& budget) const override {
    if (const auto* form = problem.view<QuadraticForm>()) return for_quadratic(*form, budget);
    if (const auto* formula = problem.view<Formula>()) {
      return for_formula(*formula, problem.size(), budget);
    }
    if (problem.view<Packing>() != nullptr) return "repair_genetic";
    if (const auto* locality = problem.view<Locality>();
        locality && locality->mean_affected <= 30) {
      return "{type: ils, local_search: focused_descent, perturbation: connected, strength: 3}";
    }
    // Nothing is known, so: quick descents, then annealing, then a search that learns the
    // structure.
    return "{type: sequence, stages: ["
           "{type: ils, local_search: {type: first_improvement, reshuffle: false}, strength: 4, "
           "budget: {share: 0.2}}, "
           "{type: annealing, budget: {share: 0.3}}, "
           "{type: ils, local_search: {type: adaptive_blga, population: 20}}]}";
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Auto>("auto", "Chooses a pipeline from the problem's structure, size and budget.");
}
