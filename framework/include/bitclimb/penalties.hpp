/// The rows behind a QUBO's penalties. They are a guess, so what is found from them is only ever
/// proposed to a Run.
#pragma once

#include <bitclimb/constraints.hpp>
#include <optional>
#include <string>

namespace bitclimb {

/// A quadratic form, taken apart. Up to a constant and rounding, what it loses is the program's
/// cost, plus for each row: weight * (sum - floor) * (sum - ceiling).
struct Penalties : View {
  /// The two sums at which a row costs nothing: one and the same, or neighbours.
  struct Root {
    std::int64_t floor;
    std::int64_t ceiling;
  };

  /// Over the bits that own_bits() gives.
  BinaryProgram program;
  /// For each row, in the units of the costs.
  std::vector<double> weights;
  std::vector<Root> roots;
  /// What one of those units is in the problem's value.
  double unit = 1;
  /// Whether the program is over the complements of the form's bits.
  bool is_turned = false;
  /// Of a cut: the vertex whose edges stand for linear terms. It is in no row and costs nothing.
  std::optional<Index> hub;
  /// Whether it is a cut with no hub, so that a solution and its complement are the same.
  bool is_symmetric = false;

  /// A solution of the form as one of the program.
  Bits own_bits(const Bits& x) const;
  /// The reverse.
  Bits form_bits(const Bits& own) const;

  double penalty(Index row, std::int64_t sum) const {
    return weights[row] * static_cast<double>(sum - roots[row].floor) *
           static_cast<double>(sum - roots[row].ceiling);
  }
  /// At a solution of the form; if it is symmetric, on the side that breaks fewer.
  std::size_t count_broken(const Bits& x) const;
  /// A line for each kind of row, such as "25 x 25 assignment, penalty 1400".
  std::vector<std::string> describe() const;
};

}  // namespace bitclimb
