#include "scores.hpp"

namespace bitclimb::weighting {

Scores::Scores(const BinaryProgram& program, const Bits& x)
    : program_(program),
      state_(program.constraints, x),
      savings_(program.costs.slopes(x)),
      savers_(x.size()),
      cost_(program.costs.of(x)),
      flipped_at_(x.size()) {
  const Constraints& constraints = program.constraints;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    std::int64_t largest = 0;
    for (const std::int64_t value : constraints.rows[row].values) largest = std::max(largest, std::abs(value));
    rows_.push_back({{}, constraints.lower[row], constraints.upper[row], largest,
                     constraints.kinds[row] < RowKind::knapsack});
  }
  for (Index bit = 0; bit < x.size(); ++bit) {
    if (!x[bit]) savings_[bit] = -savings_[bit];
    savers_.set(bit, savings_[bit] > 0);
  }
  reset_weights();
}

void Scores::move_to(const Bits& x) {
  std::vector<Index> differences;
  find_differences(bits(), x, differences);
  for (const Index bit : differences) flip(bit, [](Index /*other*/) {});
}

void Scores::reset_weights() {
  for (Index row = 0; row < rows_.size(); ++row) {
    rows_[row].weights = {state_.scale(row), state_.scale(row)};
  }
  reliefs_.assign(bits().size(), 0);
  for (Index bit = 0; bit < reliefs_.size(); ++bit) {
    const std::int64_t sign = bits()[bit] ? -1 : 1;
    for (const auto [row, coefficient] : program_.constraints.columns[bit]) {
      reliefs_[bit] += relief_at(rows_[row], rows_[row].weights, state_.sum(row), sign * coefficient);
    }
  }
  work_ += 2 * program_.constraints.columns.entries();
}

}  // namespace bitclimb::weighting
