#include "objective.hpp"

#include <algorithm>
#include <bitclimb/tolerance.hpp>

namespace bitclimb::model {

Objective::Objective(Tableau& tableau, Expansion& expansion, std::size_t bits, Rows& rows) {
  Sum& sum = expansion.of(kObjective);
  tableau.linear = tableau.nonlinear = Sparse<Number>();
  rows.finish(expansion.products(), bits);
  const std::size_t columns = rows.view().columns.size();

  Numbers numbers;
  numbers.reserve(columns + sum.pairs.size() + 1);
  for (const Entry& entry : sum.columns) {
    while (numbers.size() < entry.index) numbers.add(0);
    numbers.add(tableau.numbers[entry.value]);
  }
  while (numbers.size() < columns) numbers.add(0);

  if (!sum.pairs.empty()) {
    const Sparse<Number> merged = merge_terms(std::move(sum.pairs), bits, tableau);
    for (const Number number : merged.values) numbers.add(tableau.numbers[number]);
    pairs_ = Sparse<std::uint32_t>::gather(bits, [&](auto put) {
      auto place = static_cast<std::uint32_t>(columns);
      for (Index bit = 0; bit < bits; ++bit) {
        for (const Index other : merged[bit].indices) {
          put(bit, other, place);
          put(other, bit, place++);
        }
      }
    });
  }

  first_row_ = numbers.size();
  if (std::ranges::any_of(tableau.rows, [](const Row& row) { return row.cost != kNone; })) {
    for (const Row& row : std::span(tableau.rows).subspan(1)) {
      numbers.add(tableau.limit(row.cost).value_or(0));
    }
  }
  magnitudes_ = numbers.magnitudes();
  for (const double number : numbers.rounded()) spread_ += std::abs(number);
  make_costs(numbers, tableau, rows.view());
  numbers.add(sum.constant);
  counts_ = numbers.counts();
}

void Objective::make_costs(Numbers numbers, const Tableau& tableau, Constraints& constraints) {
  const std::optional<Numbers::Scaling> scaling = numbers.scaling(Costs::kLargestTotal);
  costs_.are_rounded = !scaling || !scaling->is_exact;
  std::optional<std::vector<double>> nearly_exact;
  if (costs_.are_rounded && !magnitudes_.are_whole) {
    // As in MIP solvers, an optimum is then proved to within the tolerance. Scaled by the smallest
    // cost, that cannot hide a whole term.
    nearly_exact =
        nearly_exact_costs(numbers.rounded(), Costs::kLargestTotal,
                           allowed_violation(tableau.tolerance, magnitudes_.smallest).rounded());
    costs_.are_rounded = !nearly_exact;
  }
  std::vector<double> whole = nearly_exact
                                  ? std::move(*nearly_exact)
                                  : std::move(numbers).take_scaled(scaling ? scaling->factor : 1);
  if (!scaling && !nearly_exact) fit_to_whole(whole, Costs::kLargestTotal);
  for (double& cost : whole) cost = cost * -merit_sign(tableau.sense) + 0.0;

  costs_.linear.assign(whole.data(), whole.data() + constraints.columns.size());
  costs_.pairs.offsets = pairs_.offsets;
  costs_.pairs.indices = pairs_.indices;
  reserve_large(costs_.pairs.values, pairs_.entries());
  for (const std::uint32_t place : pairs_.values) costs_.pairs.values.push_back(whole[place]);
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    // A cost that was rounded to 0 would make the row hard.
    if (!constraints.is_hard(row))
      constraints.soft_costs[row] = std::max(whole[first_row_ + row], 1.0);
  }
}

Int128 Objective::of_pair(Index first, Index second) const {
  const Sparse<std::uint32_t>::Line line = pairs_[first];
  const auto at = std::ranges::lower_bound(line.indices, second);
  if (at == line.indices.end() || *at != second) return 0;
  return counts_.counts[line.values[at - line.indices.begin()]];
}

Int128 Objective::count(const Bits& ones) const {
  Int128 total = constant();
  for (Index column = 0; column < ones.size(); ++column) {
    if (!ones[column]) continue;
    total += of_column(column);
    for_pairs(column, [&](Index other, const Int128& count) {
      if (other > column && ones[other]) total += count;
    });
  }
  return total;
}

Decimal Objective::exactly(const Bits& ones, std::span<const Index> broken_soft_rows) const {
  Bits counted(counts_.counts.size());
  std::ranges::copy(ones.words(), counted.words().begin());
  for (Index bit = 0; bit < pairs_.size(); ++bit) {
    if (!ones[bit]) continue;
    for (const auto [other, place] : pairs_[bit]) counted.set(place, ones[other]);
  }
  for (const Index row : broken_soft_rows) counted.flip(first_row_ + row);
  counted.flip(counted.size() - 1);
  return counts_.sum([&](std::size_t k) { return static_cast<int>(counted[k]); });
}

std::optional<double> Objective::bound(Sense sense) const {
  if (!counts_.remainders.empty()) return std::nullopt;
  Int128 best = constant();
  for (const Int128 count : std::span(counts_.counts).first(counts_.counts.size() - 1)) {
    if ((count > 0) == (sense == Sense::max)) best += count;
  }
  if (std::abs(roughly(best)) > Costs::kLargestTotal) return std::nullopt;
  return unit().times(best);
}

QuadraticForm Objective::quadratic_form() const {
  QuadraticForm form;
  for (Index bit = 0; bit < costs_.linear.size(); ++bit) {
    form.offsets.push_back(static_cast<std::uint32_t>(form.ends.size()));
    form.linear.push_back(-costs_.linear[bit]);
    for (const auto [other, cost] : costs_.pairs_at(bit)) {
      form.linear.back() -= cost / 2;
      form.ends.push_back(other);
      form.weights.push_back(cost / 2);
    }
  }
  form.offsets.push_back(static_cast<std::uint32_t>(form.ends.size()));
  return form;
}

}  // namespace bitclimb::model
