// Chooses among the files in pipelines/, by structure, size and budget alone. docs/solving.md has
// the same rules as a table.

#include <algorithm>
#include <bitclimb/plugin.hpp>
#include <cmath>
#include <map>

namespace {

using namespace bitclimb;

// A sweep is a pass over all bits.

/// With fewer, a specialised search spends too much of the budget on its first rounds.
constexpr double kSweepsToSpecialise = 5000;
/// A shorter anneal ends too far from a good solution to be worth repeating.
constexpr double kSweepsInAnAnneal = 150;
/// Past this, longer anneals gain more than further ones.
constexpr double kMostAnneals = 4;

constexpr double kReplicas = 64;
/// The mean degree past which keeping gains up to date is quicker than summing rows.
constexpr double kDenseDegree = 64;
/// What each replica needs to do better than one chain with all of the budget.
constexpr double kSparseSweeps = 500;
constexpr double kDenseSweeps = 3000;
/// About what the replicas' kernel reads on one core.
constexpr double kEntriesASecond = 1e9;
/// Linear terms order the bits early, which leaves less to be decided at high temperatures.
constexpr double kStartForCut = 0.4;
constexpr double kStartWithLinearTerms = 0.22;

/// Up to this many gains for a flip, a descent that follows the changes beats full sweeps.
constexpr double kLocalGains = 30;

/// A file of pipelines/, with a value for each `$name` in it.
std::string pipeline(const std::string& name, const std::map<std::string, double>& values = {}) {
  static const std::map<std::string_view, std::string_view> files = {
#include "pipelines.inc"
  };
  std::string yaml(files.at(name + ".yaml"));
  for (const auto& value : values) {
    yaml.replace(yaml.find('$' + value.first), value.first.size() + 1,
                 fmt::format("{}", value.second));
  }
  return yaml;
}

double sweeps_in(const Budget& budget, std::size_t size) {
  if (!budget.evaluations) return std::numeric_limits<double>::infinity();
  return static_cast<double>(*budget.evaluations) / static_cast<double>(size);
}

std::string for_few_sweeps(double sweeps) {
  const double anneals = std::clamp(std::floor(sweeps / kSweepsInAnAnneal), 1.0, kMostAnneals);
  return pipeline("few_sweeps", {{"sweeps", std::ceil(sweeps / anneals)}});
}

std::string for_quadratic(const QuadraticForm& form, const Budget& budget) {
  const double sweeps = sweeps_in(budget, form.size());
  if (sweeps < kSweepsToSpecialise) return for_few_sweeps(sweeps);
  const auto size = static_cast<double>(form.size());
  const auto entries = static_cast<double>(form.ends.size());
  if (entries <= kDenseDegree * size && sweeps >= kReplicas * kSparseSweeps) {
    return pipeline("sparse_quadratic");
  }
  const double start = form.is_cut() ? kStartForCut : kStartWithLinearTerms;
  const bool has_time =
      !budget.seconds || *budget.seconds * kEntriesASecond > kDenseSweeps * entries;
  if (!has_time || sweeps < kReplicas * kDenseSweeps) {
    return pipeline("dense_quadratic", {{"start", start}});
  }
  return pipeline("dense_quadratic_long", {{"start", start}, {"evaluations", kDenseSweeps * size}});
}

std::string for_formula(const Formula& formula, std::size_t size, const Budget& budget) {
  if (std::ranges::count(formula.weights, Formula::kHard) > 0) return pipeline("hard_clauses");
  const double sweeps = sweeps_in(budget, size);
  return sweeps < kSweepsToSpecialise ? for_few_sweeps(sweeps) : pipeline("soft_clauses");
}

class Auto final : public Planner {
 public:
  std::string plan(const Problem& problem, const Budget& budget) const override {
    if (const auto* form = problem.view<QuadraticForm>()) return for_quadratic(*form, budget);
    if (const auto* formula = problem.view<Formula>()) {
      return for_formula(*formula, problem.size(), budget);
    }
    if (problem.view<Packing>() != nullptr) return pipeline("packing");
    const auto* const locality = problem.view<Locality>();
    return pipeline(locality != nullptr && locality->mean_affected <= kLocalGains ? "local"
                                                                                  : "bare");
  }
};

}  // namespace

BITCLIMB_PLUGIN(registry) {
  registry.add<Auto>("auto", "Chooses a pipeline from the problem's structure, size and budget.");
}
