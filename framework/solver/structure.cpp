#include "solver/structure.hpp"

#include <algorithm>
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
  if (const auto* const packing = problem.view<Packing>()) {
    const std::size_t rows = packing->capacities.size();
    return {{{"capacities", rows}}, share(count_nonzero(packing->weights), rows, size)};
  }
  return {};
}

}  // namespace bitclimb
