#include "solver/structure.hpp"

#include <algorithm>
#include <array>
#include <bitclimb/constraints.hpp>
#include <bitclimb/model_names.hpp>
#include <bitclimb/views.hpp>

namespace bitclimb {
namespace {

std::size_t count_nonzero(const std::vector<double>& numbers) {
  return numbers.size() - std::ranges::count(numbers, 0);
}

double share(std::size_t part, std::size_t rows, std::size_t columns) {
  return part == 0
             ? 0
             : static_cast<double>(part) / static_cast<double>(rows) / static_cast<double>(columns);
}

Structure structure_of_rows(const Constraints& constraints, const Costs* costs) {
  // In the order of RowKind.
  constexpr std::array kKinds = {"exactly_one", "at_most_one", "at_least_one",
                                 "cardinality", "knapsacks",   "equations"};
  std::array<std::size_t, kKinds.size()> kinds{};
  std::size_t rows = 0;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    if (!constraints.has_limit(row)) continue;
    ++rows;
    ++kinds.at(static_cast<std::size_t>(constraints.kinds[row]));
  }
  Structure structure{
      {{"rows", rows}},
      share(constraints.rows.entries(), constraints.rows.size(), constraints.columns.size())};
  const auto add = [&](const char* name, std::size_t count) {
    if (count > 0) structure.counts.emplace_back(name, count);
  };
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) add(kKinds.at(kind), kinds.at(kind));
  add("soft_rows", count_nonzero(constraints.soft_costs));
  add("assignments", find_assignments(constraints).size());
  add("products",
      constraints.products.size() + (costs != nullptr ? costs->pairs.entries() / 2 : 0));
  return structure;
}

}  // namespace

Structure structure_of(const Problem& problem) {
  const std::size_t size = problem.size();
  if (const auto* const form = problem.view<QuadraticForm>()) {
    const std::size_t ends = count_nonzero(form->weights);
    return {{{"edges", ends / 2}}, share(ends, size, size - 1)};
  }
  if (const auto* const formula = problem.view<Formula>()) {
    const std::size_t clauses = formula->clause_count();
    const std::size_t hard = std::ranges::count(formula->weights, Formula::kHard);
    return {{{"hard_clauses", hard}, {"soft_clauses", clauses - hard}},
            share(formula->literals.size(), clauses, size)};
  }
  const bool is_model = problem.view<ModelNames>() != nullptr;
  if (const auto* const packing = is_model ? nullptr : problem.view<Packing>()) {
    const std::size_t rows = packing->capacities.size();
    return {{{"capacities", rows}}, share(count_nonzero(packing->weights), rows, size)};
  }
  if (const auto* const constraints = problem.view<Constraints>()) {
    return structure_of_rows(*constraints, problem.view<Costs>());
  }
  return {};
}

}  // namespace bitclimb
