#pragma once

#include <bitclimb/toolkit/propagation.hpp>
#include <optional>

namespace bitclimb::relaxation {

/// A linear BinaryProgram in which the bits of each integer are one variable again, from 0 to its
/// most. Branching on bits would explore each value several times over.
class IntegerProgram {
 public:
  /// Both must outlive it.
  IntegerProgram(const BinaryProgram& program, const std::vector<IntegerBits>& integers);

  std::size_t size() const { return costs.size(); }
  std::size_t height() const { return rows().size(); }
  const Sparse<std::int64_t>& rows() const {
    return merged_ ? merged_->first : binary.constraints.rows;
  }
  const Sparse<std::int64_t>& columns() const {
    return merged_ ? merged_->second : binary.constraints.columns;
  }

  /// Those before any propagation.
  Domains domains() const {
    return {binary.constraints, rows(), columns(), std::vector<std::int64_t>(size()), most};
  }

  Index variable_of(Index bit) const { return variable_of_[bit]; }
  Bits to_bits(std::span<const std::int64_t> values) const;
  std::vector<std::int64_t> to_values(const Bits& x) const;

  const BinaryProgram& binary;
  std::vector<double> costs;
  std::vector<std::int64_t> most;

 private:
  const std::vector<IntegerBits>& integers_;
  std::vector<Index> variable_of_;
  /// By row and by column, if there is any integer.
  std::optional<std::pair<Sparse<std::int64_t>, Sparse<std::int64_t>>> merged_;
};

}  // namespace bitclimb::relaxation
