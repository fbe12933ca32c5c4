#pragma once

#include <bitclimb/toolkit/presolve.hpp>

namespace bitclimb {

/// Lagrangian duals for the rows of a linear program. At those duals, few bits are close to
/// paying for themselves, and a good solution seldom differs from the obvious one in any other.
///
/// The method is the restarted primal-dual gradient one of Lu and Yang (2024). On a wide program it
/// reads only the bits that have come near to paying, as Caprara, Fischetti and Toth (1999) do.
class Duals {
 public:
  /// Whether the program has so many more bits than rows that a core() of it is far smaller.
  static bool is_wide(const BinaryProgram& program, std::size_t bits_per_row);

  /// The program must outlive it.
  explicit Duals(const BinaryProgram& program);

  /// Takes a step. Returns how many coefficients it read, which is 0 once the duals have settled.
  std::size_t improve();

  /// No solution costs less, up to rounding.
  double bound() const;
  /// Of each bit: its cost, less what the rows pay for it.
  std::vector<double> reduced_costs() const;
  /// The costs, less what the equations pay in whole numbers. Each feasible solution costs the same
  /// as before, and a flip that breaks an equation no longer seems to save.
  Costs shifted_costs() const;
  /// Leaves open the bits whose reduced costs are nearest to 0: that many in each row, and as many
  /// again over all. Every other is fixed as its reduced cost would have it.
  std::vector<Fixing> core(std::size_t bits_per_row) const;

 private:
  /// A bit's value from 0 to 1, or a row's dual.
  struct Coordinate {
    /// After the latest step, where the next starts, and at the latest restart.
    double latest = 0;
    double next = 0;
    double anchor = 0;
    /// The sum of the sizes of its coefficients, by which its steps are divided.
    double weight = 0;

    /// Goes as far again, and then part of the way back to the anchor (Halpern, 1967).
    void move_to(double reached, double pull);
  };

  void restart();
  void admit_bits();
  void step();

  const BinaryProgram& program_;
  /// Rows are scaled to coefficients of about 1.
  std::vector<double> scales_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<Coordinate> duals_;

  // Of the bits that steps read.
  Bits is_admitted_;
  Sparse<float> columns_;
  std::vector<double> costs_;
  std::vector<Coordinate> values_;

  /// How much further duals move in a step than values.
  double balance_ = 1;
  std::vector<double> paid_;
  std::vector<double> sums_;
  int steps_ = 0;
  int restarted_at_ = 0;
  int next_restart_ = 0;
  std::size_t read_ = 0;
};

}  // namespace bitclimb
