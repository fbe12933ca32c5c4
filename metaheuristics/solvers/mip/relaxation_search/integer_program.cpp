#include "integer_program.hpp"

namespace bitclimb::relaxation {

IntegerProgram::IntegerProgram(const BinaryProgram& program,
                               const std::vector<IntegerBits>& integers)
    : binary(program), integers_(integers), variable_of_(program.size()) {
  std::vector<std::int64_t> spans(program.size(), 1);
  for (const IntegerBits& integer : integers) {
    for (const Index bit : integer.bits) spans[bit] = 0;
    spans[integer.bits[0]] = integer.most();
  }
  Sparse<std::int64_t> kept;
  for (Index bit = 0; bit < program.size(); ++bit) {
    if (spans[bit] == 0) continue;
    variable_of_[bit] = static_cast<Index>(size());
    costs.push_back(program.costs.linear[bit]);
    most.push_back(spans[bit]);
    if (integers.empty()) continue;
    for (const auto [row, coefficient] : program.constraints.columns[bit])
      kept.add(row, coefficient);
    kept.end_line();
  }
  for (const IntegerBits& integer : integers) {
    for (const Index bit : integer.bits) variable_of_[bit] = variable_of_[integer.bits[0]];
  }
  if (integers.empty()) return;
  Sparse<std::int64_t> by_row = kept.transposed(program.constraints.rows.size());
  merged_.emplace(std::move(by_row), std::move(kept));
}

Bits IntegerProgram::to_bits(std::span<const std::int64_t> values) const {
  Bits x(binary.size());
  for (Index bit = 0; bit < x.size(); ++bit) x.set(bit, values[variable_of_[bit]] != 0);
  for (const IntegerBits& integer : integers_)
    integer.assign(x, values[variable_of_[integer.bits[0]]]);
  return x;
}

std::vector<std::int64_t> IntegerProgram::to_values(const Bits& x) const {
  std::vector<std::int64_t> values(size());
  for (Index bit = 0; bit < x.size(); ++bit) values[variable_of_[bit]] = x[bit] ? 1 : 0;
  for (const IntegerBits& integer : integers_)
    values[variable_of_[integer.bits[0]]] = integer.value(x);
  return values;
}

Domains::Domains(const IntegerProgram& program)
    : program_(program), lower_(program.size()), upper_(program.most) {
  const Constraints& constraints = program.binary.constraints;
  for (Index row = 0; row < program.height(); ++row) {
    RowRange& range = rows_.emplace_back(RowRange{constraints.upper[row], -constraints.lower[row]});
    for (const auto [variable, coefficient] : program.rows()[row]) {
      const std::int64_t reach = std::abs(coefficient) * upper_[variable];
      (coefficient < 0 ? range.rise : range.fall) += reach;
      range.widest = std::max(range.widest, reach);
    }
    range.is_waiting = true;
    waiting_.push_back(row);
  }
}

void Domains::set(Index variable, std::int64_t lower, std::int64_t upper, bool notes_rows) {
  const std::int64_t raised = lower - std::exchange(lower_[variable], lower);
  const std::int64_t lowered = std::exchange(upper_[variable], upper) - upper;
  const Sparse<std::int64_t>::Line column = program_.columns()[variable];
  work_ += 2 * column.size();
  for (const auto [row, coefficient] : column) {
    RowRange& range = rows_[row];
    const std::int64_t up = std::abs(coefficient) * (coefficient > 0 ? raised : lowered);
    const std::int64_t down = std::abs(coefficient) * (coefficient > 0 ? lowered : raised);
    range.rise -= up;
    range.fall -= down;
    if (!notes_rows || range.is_waiting) continue;
    range.is_waiting =
        (up > 0 && range.rise < range.widest) || (down > 0 && range.fall < range.widest);
    if (range.is_waiting) waiting_.push_back(row);
  }
}

bool Domains::narrow(Index variable, std::int64_t lower, std::int64_t upper) {
  lower = std::max(lower, lower_[variable]);
  upper = std::min(upper, upper_[variable]);
  if (lower > upper) return false;
  if (upper - lower == upper_[variable] - lower_[variable]) return true;
  trail_.push_back({variable, lower_[variable], upper_[variable]});
  set(variable, lower, upper, true);
  return true;
}

bool Domains::propagate() {
  // Two rows may narrow wide integers by one step each, for ever.
  const std::size_t most_changes = trail_.size() + 4 * program_.size();
  bool can_hold = true;
  while (!waiting_.empty()) {
    const Index row = waiting_.back();
    waiting_.pop_back();
    RowRange& range = rows_[row];
    can_hold &= range.rise >= 0 && range.fall >= 0;
    range.is_waiting = false;
    if (!can_hold || trail_.size() > most_changes) continue;
    work_ += program_.rows()[row].size();
    for (const auto [variable, coefficient] : program_.rows()[row]) {
      const std::int64_t size = std::abs(coefficient);
      const std::int64_t reach = size * (upper_[variable] - lower_[variable]);
      if (reach <= std::min(range.rise, range.fall)) continue;
      const std::int64_t up = std::min(reach, coefficient > 0 ? range.rise : range.fall) / size;
      const std::int64_t down = std::min(reach, coefficient > 0 ? range.fall : range.rise) / size;
      can_hold = narrow(variable, upper_[variable] - down, lower_[variable] + up) &&
                 range.rise >= 0 && range.fall >= 0;
      if (!can_hold) break;
    }
  }
  return can_hold;
}

void Domains::undo(std::size_t mark) {
  for (const Index row : waiting_) rows_[row].is_waiting = false;
  waiting_.clear();
  for (; trail_.size() > mark; trail_.pop_back()) {
    set(trail_.back().variable, trail_.back().lower, trail_.back().upper, false);
  }
}

}  // namespace bitclimb::relaxation
