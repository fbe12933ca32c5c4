#include <bitclimb/constraints.hpp>
#include <cmath>
#include <stdexcept>

#include "problem/reach.hpp"

namespace bitclimb {
namespace {

/// Of a row whose limits are those that matter.
RowKind kind_of(Sparse<std::int64_t>::Line row, Reach reach, std::int64_t lower,
                std::int64_t upper) {
  const bool has_lower = lower != -Constraints::kNoLimit;
  const bool has_upper = upper != Constraints::kNoLimit;
  const std::int64_t size = row.empty() ? 1 : std::abs(row.values.front());
  if (!std::ranges::all_of(row.values, [&](std::int64_t each) { return std::abs(each) == size; })) {
    return has_lower && has_upper ? RowKind::equation : RowKind::knapsack;
  }
  const std::int64_t length = std::ssize(row.values);
  const std::int64_t fewest = has_lower ? divide_up(lower - reach.least, size) : 0;
  const std::int64_t most = has_upper ? divide_down(upper - reach.least, size) : length;
  // It counts the bits with a positive coefficient and the complements of the rest, or the reverse.
  const bool is_mostly_negative = -reach.least > reach.most;
  for (const bool is_reversed : {is_mostly_negative, !is_mostly_negative}) {
    const std::int64_t from = is_reversed ? length - most : fewest;
    const std::int64_t to = is_reversed ? length - fewest : most;
    if (from == 1 && to == 1) return RowKind::exactly_one;
    if (from == 0 && to == 1) return RowKind::at_most_one;
    if (from == 1 && to == length) return RowKind::at_least_one;
  }
  return RowKind::cardinality;
}

void check_row(Sparse<std::int64_t>::Line row, std::int64_t limit) {
  if (std::ranges::adjacent_find(row.indices, std::greater_equal()) != row.indices.end()) {
    throw std::invalid_argument("a row must list each column once, in rising order");
  }
  for (const std::int64_t value : row.values) {
    if (value == 0) throw std::invalid_argument("a row has a coefficient of 0");
    if (value >= limit || value <= -limit) {
      throw std::invalid_argument("a row's coefficients add up to more than it may hold");
    }
    limit -= std::abs(value);
  }
}

}  // namespace

void Constraints::end_row(std::int64_t least, std::int64_t most, double soft_cost) {
  rows.end_line();
  const Sparse<std::int64_t>::Line row = rows[rows.size() - 1];
  check_row(row, soft_cost == 0 ? kNoLimit : kNoLimit / 2);
  const Reach reach = reach_of(row);
  lower.push_back(least <= reach.least ? -kNoLimit : std::min(least, reach.most + 1));
  upper.push_back(most >= reach.most ? kNoLimit : std::max(most, reach.least - 1));
  soft_costs.push_back(soft_cost);
  kinds.push_back(kind_of(row, reach, lower.back(), upper.back()));
}

void Constraints::finish(std::size_t size) {
  const std::size_t width = size + products.size();
  if (std::ranges::any_of(rows.indices, [&](Index column) { return column >= width; })) {
    throw std::invalid_argument("a row has a column that is neither a bit nor a product");
  }
  columns = rows.transposed(width);
}

Bits Constraints::with_products(const Bits& x) const {
  Bits ones(columns.size());
  std::ranges::copy(x.words(), ones.words().begin());
  for (std::size_t k = 0; k < products.size(); ++k) {
    bool holds = true;
    for (const auto [bit, value] : products[k]) holds &= x[bit] == (value != 0);
    ones.set(x.size() + k, holds);
  }
  return ones;
}

std::int64_t Constraints::sum(Index row, const Bits& ones) const {
  std::int64_t total = 0;
  for (const auto [column, coefficient] : rows[row])
    total += coefficient & -std::int64_t{ones[column]};
  return total;
}

bool Constraints::hold(const Bits& ones) const {
  for (Index row = 0; row < rows.size(); ++row) {
    if (is_hard(row) && excess(row, sum(row, ones)) > 0) return false;
  }
  return true;
}

double Costs::of(const Bits& ones) const {
  double total = constant;
  for (Index column = 0; column < linear.size(); ++column) {
    if (!ones[column]) continue;
    total += linear[column];
    for (const auto [other, cost] : pairs_at(column)) {
      if (other > column) break;
      total += ones[other] ? cost : 0;
    }
  }
  return total;
}

std::vector<double> Costs::slopes(const Bits& ones) const {
  std::vector<double> found = linear;
  for (Index bit = 0; bit < pairs.size(); ++bit) {
    if (!ones[bit]) continue;
    for (const auto [other, cost] : pairs[bit]) found[other] += cost;
  }
  return found;
}

}  // namespace bitclimb
