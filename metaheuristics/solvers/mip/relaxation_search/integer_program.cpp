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

}  // namespace bitclimb::relaxation
