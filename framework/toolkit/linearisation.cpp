#include "toolkit/linearisation.hpp"

#include <map>

#include "problem/reach.hpp"

namespace bitclimb {
namespace {

void copy_row(Sparse<std::int64_t>::Line row, Constraints& to) {
  for (const auto [column, coefficient] : row) to.rows.add(column, coefficient);
}

}  // namespace

bool Linearisation::is_needed(const Constraints& constraints) {
  return constraints.products.size() > 0 ||
         std::ranges::any_of(constraints.soft_costs, [](double cost) { return cost != 0; });
}

Linearisation::Linearisation(const Constraints& constraints) : constraints_(constraints) {
  std::vector<Index> soft;
  bool are_short = true;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    if (constraints.is_hard(row)) continue;
    soft.push_back(row);
    const std::span<const Index> columns = constraints.rows[row].indices;
    are_short &= columns.size() < 2 || (columns.size() == 2 && columns[1] < constraints.bits());
  }
  // Pairs spare a search many bits, but a few of them would only deny it a linear objective.
  for (const Index row : soft) {
    (are_short || constraints.rows[row].size() < 2 ? folded_ : relaxed_).push_back(row);
  }
}

BinaryProgram Linearisation::program(const Costs& costs) const {
  BinaryProgram program{{}, costs};
  for (Index row = 0; row < constraints_.rows.size(); ++row) {
    if (!constraints_.is_hard(row)) continue;
    copy_row(constraints_.rows[row], program.constraints);
    program.constraints.end_row(constraints_.lower[row], constraints_.upper[row]);
  }
  fold_soft_rows(program.costs);
  add_soft_rows(program);
  add_products(program);
  program.constraints.finish(program.size());
  Sparse<double>& pairs = program.costs.pairs;
  while (pairs.entries() > 0 && pairs.size() < program.size()) pairs.end_line();
  return program;
}

void Linearisation::add_soft_rows(BinaryProgram& program) const {
  constexpr std::int64_t kNone = Constraints::kNoLimit;
  Constraints& made = program.constraints;
  for (const Index row : relaxed_) {
    const auto breaks = static_cast<Index>(program.size());
    program.costs.linear.push_back(constraints_.soft_costs[row]);
    const Reach reach = reach_of(constraints_.rows[row]);
    if (const std::int64_t lower = constraints_.lower[row]; lower != -kNone) {
      copy_row(constraints_.rows[row], made);
      made.rows.add(breaks, lower - reach.least);
      made.end_row(lower, kNone);
    }
    if (const std::int64_t upper = constraints_.upper[row]; upper != kNone) {
      copy_row(constraints_.rows[row], made);
      made.rows.add(breaks, upper - reach.most);
      made.end_row(-kNone, upper);
    }
  }
}

/// A product is tied to its factors only in the directions in which it could gain by being wrong.
void Linearisation::add_products(BinaryProgram& program) const {
  constexpr std::int64_t kNone = Constraints::kNoLimit;
  Constraints& made = program.constraints;
  for (Index k = 0; k < constraints_.products.size(); ++k) {
    const auto product = static_cast<Index>(constraints_.bits() + k);
    bool would_be_one = program.costs.linear[product] < 0;
    bool would_be_zero = program.costs.linear[product] > 0;
    for (const auto [row, coefficient] : constraints_.columns[product]) {
      if (constraints_.lower[row] != -kNone)
        (coefficient > 0 ? would_be_one : would_be_zero) = true;
      if (constraints_.upper[row] != kNone) (coefficient > 0 ? would_be_zero : would_be_one) = true;
    }
    std::int64_t ones = 0;
    for (const auto [bit, value] : constraints_.products[k]) {
      ones += value;
      if (!would_be_one) continue;
      made.rows.add(bit, value != 0 ? -1 : 1);
      made.rows.add(product, 1);
      made.end_row(-kNone, value != 0 ? 0 : 1);
    }
    if (!would_be_zero) continue;
    for (const auto [bit, value] : constraints_.products[k])
      made.rows.add(bit, value != 0 ? 1 : -1);
    made.rows.add(product, -1);
    made.end_row(-kNone, ones - 1);
  }
}

/// The cost of a row of up to two bits is a polynomial in those.
void Linearisation::fold_soft_rows(Costs& costs) const {
  std::map<std::pair<Index, Index>, double> pairs;
  for (const Index row : folded_) {
    const Sparse<std::int64_t>::Line line = constraints_.rows[row];
    const auto cost_at = [&](std::int64_t sum) {
      return constraints_.excess(row, sum) > 0 ? constraints_.soft_costs[row] : 0;
    };
    costs.constant += cost_at(0);
    for (const auto [column, coefficient] : line) {
      costs.linear[column] += cost_at(coefficient) - cost_at(0);
    }
    if (line.size() < 2) continue;
    pairs[{line.indices[0], line.indices[1]}] += cost_at(line.values[0] + line.values[1]) -
                                                 cost_at(line.values[0]) - cost_at(line.values[1]) +
                                                 cost_at(0);
  }
  if (pairs.empty()) return;
  for (Index bit = 0; bit < costs.pairs.size(); ++bit) {
    for (const auto [other, cost] : costs.pairs[bit]) {
      if (bit < other) pairs[{bit, other}] += cost;
    }
  }
  costs.pairs = Sparse<double>::gather(constraints_.bits(), [&](auto put) {
    for (const auto& [bits, cost] : pairs) {
      put(bits.first, bits.second, cost);
      put(bits.second, bits.first, cost);
    }
  });
}

Bits Linearisation::extend(const Bits& x) const {
  const Bits columns = constraints_.with_products(x);
  Bits extended(columns.size() + relaxed_.size());
  std::ranges::copy(columns.words(), extended.words().begin());
  for (std::size_t k = 0; k < relaxed_.size(); ++k) {
    const Index row = relaxed_[k];
    extended.set(columns.size() + k, constraints_.excess(row, constraints_.sum(row, columns)) > 0);
  }
  return extended;
}

}  // namespace bitclimb
