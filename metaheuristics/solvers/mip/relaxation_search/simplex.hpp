#pragma once

#include <bitclimb/random.hpp>

#include "basis.hpp"
#include "integer_program.hpp"

namespace bitclimb::relaxation {

/// Solves the relaxation by the dual simplex method, with steepest edges and long steps (as in
/// Koberstein, 2005). Every variable has two bounds, so any basis can be made dual feasible.
/// Its costs are without the constant, which could round away their last digits.
class Simplex {
 public:
  enum class Status { unfinished, optimal, cut_off, infeasible, failed };

  /// `random` perturbs the costs, without which ties would stall it.
  Simplex(const IntegerProgram& program, Random& random);

  /// Takes the bounds for the next solution, and another basis if one is given.
  void restart(const Domains& domains, const std::vector<Index>* basic = nullptr);
  /// One iteration. It gives up once the cost is sure to pass `cutoff`.
  Status iterate(double cutoff);

  double value(Index variable) const { return values_[variable]; }
  const std::vector<Index>& basic() const { return basic_; }

  /// No solution within the bounds costs less, whatever errors the iterations have gathered
  /// (Neumaier and Shcherbina, 2004). It sets reduced_costs().
  double safe_bound();
  /// Each step that a variable takes from its better end adds at least this much to that bound.
  std::span<const double> reduced_costs() const { return safe_costs_; }
  /// Checks the status `infeasible` in the same way.
  bool is_surely_infeasible();

  std::uint64_t take_work() { return std::exchange(work_, 0) + basis_.take_work(); }

 private:
  /// A variable that would lose its dual feasibility after that step.
  struct Breakpoint {
    Index variable;
    double step;
    double size;
  };

  std::size_t height() const { return basic_.size(); }
  bool is_logical(Index variable) const { return variable >= columns_.size(); }
  void add_column(Index variable, double times, std::vector<double>& to) const;
  double times_column(std::span<const double> row, Index variable) const;

  void refresh();
  void compute_duals(std::vector<double>& duals);
  void compute_reduced_costs();
  void compute_values();
  double cost() const;
  bool has_true_reduced_costs() const;

  std::optional<Index> choose_row() const;
  void compute_pivot_row(Index position);
  /// Also lists the variables that go to their other bound on the way.
  std::optional<Index> choose_column(double sign, double excess);
  void flip_bounds();
  void update_weights(Index position, Index entering);
  void exchange(Index position, Index entering, double bound);
  /// The least of (cost_weight * costs - duals * rows) over the bounds, less what errors may add.
  double least_of_lagrangian(std::span<const double> duals, double cost_weight);

  const IntegerProgram& program_;
  /// Each row is scaled, and has a logical variable with which it adds up to 0.
  Sparse<double> columns_;
  Sparse<double> rows_;
  /// Of each row, the sum of the largest sizes that its terms can have.
  std::vector<double> reaches_;
  double cost_scale_ = 1;
  std::vector<double> costs_;
  std::vector<double> lower_;
  std::vector<double> upper_;

  Basis basis_;
  std::vector<Index> basic_;
  bool needs_factorising_ = true;
  bool has_failed_ = false;
  /// The variables that are neither basic nor fixed. Only these have reduced costs.
  std::vector<Index> movable_;
  std::size_t movable_entries_ = 0;
  std::vector<std::uint8_t> is_basic_;
  std::vector<double> values_;
  std::vector<double> reduced_;
  /// Of each basic variable, the squared length of its row of the inverse.
  std::vector<double> weights_;
  std::uint64_t iterations_ = 0;

  // Of one iteration.
  std::vector<double> inverse_row_;
  std::vector<double> pivot_row_;
  std::vector<double> pivot_column_;
  std::vector<double> scratch_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<Index> flipped_;

  std::vector<double> safe_costs_;
  std::uint64_t work_ = 0;
  Audit audit_;
};

}  // namespace bitclimb::relaxation
