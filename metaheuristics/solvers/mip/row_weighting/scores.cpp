#include "scores.hpp"

namespace bitclimb::weighting {

Scores::Scores(const BinaryProgram& program, const Bits& x)
    : program_(program),
      state_(program.constraints, x),
      fields_(program.costs),
      savers_(x.size()),
      flipped_at_(large_vector<std::uint64_t>(x.size())) {
  const Constraints& constraints = program.constraints;
  reserve_large(rows_, constraints.rows.size());
  reserve_large(reliefs_, x.size());
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    std::int64_t largest = 0;
    for (const std::int64_t value : constraints.rows[row].values)
      largest = std::max(largest, std::abs(value));
    rows_.push_back({{},
                     constraints.lower[row],
                     constraints.upper[row],
                     largest,
                     constraints.kinds[row] < RowKind::knapsack});
  }
  fields_.move_to(x);
  for (Index bit = 0; bit < x.size(); ++bit) savers_.set(bit, saving(bit) > 0);
  reset_weights();
}

void Scores::move_to(const Bits& x) {
  std::vector<Index> differences;
  find_differences(bits(), x, differences);
  for (const Index bit : differences) flip(bit, [](Index /*other*/) {});
}

void Scores::reset_weights() {
  for (Index row = 0; row < rows_.size(); ++row)
    rows_[row].weights = {state_.scale(row), state_.scale(row)};
  compute_reliefs(reliefs_);
  work_ += 2 * program_.constraints.columns.entries();
}

void Scores::compute_reliefs(std::vector<double>& reliefs) const {
  reliefs.assign(bits().size(), 0);
  for (Index row = 0; row < rows_.size(); ++row) {
    const Row& own = rows_[row];
    for (const auto [bit, coefficient] : program_.constraints.rows[row])
      reliefs[bit] +=
          relief_at(own, own.weights, state_.sum(row), bits()[bit] ? -coefficient : coefficient);
  }
}

bool Scores::is_consistent() const {
  std::vector<double> fresh;
  compute_reliefs(fresh);
  for (Index bit = 0; bit < fresh.size(); ++bit) {
    double sizes = 0;
    for (const auto [row, coefficient] : program_.constraints.columns[bit])
      sizes += (rows_[row].weights.below + rows_[row].weights.above) *
               std::abs(static_cast<double>(coefficient));
    if (std::abs(fresh[bit] - reliefs_[bit]) > 1e-6 * sizes ||
        savers_.contains(bit) != (saving(bit) > 0))
      return false;
  }
  return fields_.bits() == bits() && cost() == program_.costs.of(bits());
}

}  // namespace bitclimb::weighting
