#pragma once

#include <bitclimb/reduction.hpp>

namespace bitclimb {

/// Lagrangian prices for the rows of a linear program, by the volume algorithm (Barahona and Anbil,
/// 2000). At those prices, few bits are close to paying for themselves, and a good solution seldom
/// differs from the obvious one in any other.
class Prices {
 public:
  /// Whether the program has so many more bits than rows that a core() of it is far smaller.
  static bool is_wide(const BinaryProgram& program, std::size_t bits_per_row);

  /// The program must outlive it.
  explicit Prices(const BinaryProgram& program);

  /// Reads the program once. False when the prices have settled.
  bool improve();

  /// No solution costs less, up to rounding.
  double bound() const { return bound_; }
  /// Of each bit: its cost, less what the rows pay for it.
  std::vector<double> reduced_costs() const;
  /// The costs, less what the equations pay in whole numbers. Each feasible solution costs the same
  /// as before, and a flip that breaks an equation no longer seems to save.
  Costs shifted_costs() const;
  /// Leaves open the bits whose reduced costs are nearest to 0: that many in each row, and as many
  /// again over all. Every other is fixed as its reduced cost would have it.
  std::vector<Fixing> core(std::size_t bits_per_row) const;

 private:
  /// The bound at `trial_`. It leaves the sums of the rows in `sums_`.
  double relax();
  /// The way in which the row's price should move, were that its sum.
  double pull(Index row, double sum) const;

  const BinaryProgram& program_;
  Sparse<float> columns_;
  /// Rows are scaled to coefficients of about 1.
  std::vector<double> scales_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<double> prices_;
  std::vector<double> trial_;
  std::vector<double> sums_;
  /// A moving average of the sums.
  std::vector<double> mean_sums_;
  double typical_cost_ = 1;
  double bound_ = 0;
  double pace_;
  int failures_ = 0;
  int passes_ = 0;
};

}  // namespace bitclimb
