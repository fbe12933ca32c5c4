#include <bitclimb/constraints.hpp>

namespace bitclimb {

Bits complement_of(Bits x) {
  for (std::size_t bit = 0; bit < x.size(); ++bit) x.flip(bit);
  return x;
}

BinaryProgram complemented(const Constraints& constraints, const Costs& costs) {
  constexpr std::int64_t kNone = Constraints::kNoLimit;
  const Bits ones = complement_of(Bits(constraints.bits()));
  BinaryProgram turned{{}, costs};
  turned.constraints.are_rounded = constraints.are_rounded;
  turned.constraints.are_guessed = constraints.are_guessed;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    for (const auto [bit, coefficient] : constraints.rows[row]) {
      turned.constraints.rows.add(bit, coefficient);
    }
    const std::int64_t all = constraints.sum(row, ones);
    turned.constraints.end_row(
        constraints.upper[row] == kNone ? -kNone : all - constraints.upper[row],
        constraints.lower[row] == -kNone ? kNone : all - constraints.lower[row]);
  }
  turned.constraints.finish(ones.size());
  turned.costs.constant = costs.of(ones);
  turned.costs.linear = costs.slopes(ones);
  for (double& slope : turned.costs.linear) slope = 0 - slope;
  return turned;
}

bool chooses_zeros(const Constraints& constraints) {
  std::int64_t lead = 0;
  for (Index row = 0; row < constraints.rows.size(); ++row) {
    const Sparse<std::int64_t>::Line line = constraints.rows[row];
    if (constraints.kinds[row] != RowKind::exactly_one || line.size() < 3) continue;
    const std::int64_t first = line.values.front();
    if (std::ranges::count(line.values, first) != std::ssize(line.values)) continue;
    lead += constraints.excess(row, first) == 0 ? -1 : 1;
  }
  return lead > 0;
}

}  // namespace bitclimb
