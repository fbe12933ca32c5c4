#include "scores.hpp"

namespace bitclimb::weighting {

Scores::Scores(const BinaryProgram& program, const Bits& x)
    : program_(program),
      state_(program.constraints, x),
      savings_(program.costs.slopes(x)),
      savers_(x.size()),
      cost_(program.costs.of(x)),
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
  reliefs_.assign(bits().size(), 0);
  for (Index row = 0; row < rows_.size(); ++row) {
    Row& own = rows_[row];
    own.weights = {state_.scale(row), state_.scale(row)};
    for (const auto [bit, coefficient] : program_.constraints.rows[row]) {
      reliefs_[bit] +=
          relief_at(own, own.weights, state_.sum(row), bits()[bit] ? -coefficient : coefficient);
    }
  }
  work_ += 2 * program_.constraints.columns.entries();
}

}  // namespace bitclimb::weighting
