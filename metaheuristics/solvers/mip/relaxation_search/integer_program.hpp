#pragma once

#include <bitclimb/reduction.hpp>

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

/// The values that each variable may still take, narrowed by what the rows then force.
class Domains {
 public:
  explicit Domains(const IntegerProgram& program);

  std::int64_t lower(Index variable) const { return lower_[variable]; }
  std::int64_t upper(Index variable) const { return upper_[variable]; }
  bool is_fixed(Index variable) const { return lower_[variable] == upper_[variable]; }

  /// False if the variable has no value left. Call propagate() after one or more.
  bool narrow(Index variable, std::int64_t lower, std::int64_t upper);
  /// False if some row cannot hold.
  bool propagate();

  /// A state to go back to.
  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);

  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Change {
    Index variable;
    std::int64_t lower;
    std::int64_t upper;
  };
  struct RowRange {
    /// How far its sum can still rise from its least, and fall from its most.
    std::int64_t rise;
    std::int64_t fall;
    /// The most by which one variable can move it.
    std::int64_t widest = 0;
    bool is_waiting = false;
  };

  void set(Index variable, std::int64_t lower, std::int64_t upper, bool notes_rows);

  const IntegerProgram& program_;
  std::vector<std::int64_t> lower_;
  std::vector<std::int64_t> upper_;
  std::vector<RowRange> rows_;
  std::vector<Index> waiting_;
  std::vector<Change> trail_;
  std::uint64_t work_ = 0;
};

}  // namespace bitclimb::relaxation
