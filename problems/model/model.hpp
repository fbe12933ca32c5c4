#pragma once

#include <bitclimb/exact.hpp>
#include <bitclimb/model_names.hpp>
#include <bitclimb/tolerance.hpp>

#include "objective.hpp"
#include "packing.hpp"

namespace bitclimb::model {

/// A statement in bits.
struct Coded {
  static Coded from(Statement statement, double tolerance);

  Sense sense;
  bool has_names;
  Variables variables;
  std::vector<Slack> slacks;
  Rows rows;
  Objective objective;
  Limit top;
  Names variable_names;
  Names row_names;
  /// Of each row in its file, or 0.
  std::vector<std::uint32_t> lines;
  /// The tolerance, if it may change which solutions are feasible.
  std::optional<double> tolerance;
};

/// The violation is the sum, over the hard rows, of how far each is from holding.
class Model : public Problem, public ExactValues, public ModelNames {
 public:
  explicit Model(Coded coded);

  double value(const Bits& x) const override { return exact_value(x).rounded(); }
  double violation(const Bits& x) const override { return exact_violation(x).rounded(); }
  double violation_weight() const override;
  std::optional<double> bound() const override { return bound_; }
  std::unique_ptr<Evaluator> make_evaluator(const Run& run) const override;
  Decoded decode(const Bits& x) const override;

  Decimal exact_value(const Bits& x) const override;
  Decimal exact_violation(const Bits& x) const override;

  std::vector<Named> values(const Bits& x, Zeros zeros) const override;
  Bits encode(std::span<const Named> values) const override;
  PartialSolution encode_nearest(std::span<const Named> values) const override;
  std::vector<Named> broken_rows(const Bits& x) const override;

 private:
  /// Calls `visit(row, excess)` for each broken row, hard or soft.
  template <class Visit>
  void for_broken_rows(const Bits& ones, Visit visit) const;
  /// By how much the value would have to fall to be under the top cost.
  Decimal over_top(const Bits& x) const;
  std::map<Index, Decimal> slack_values(const Bits& x) const;
  std::vector<std::string> variable_names() const;

  Coded coded_;
  std::optional<double> bound_;
  QuadraticForm form_;
  PackingView packing_;
  Tolerance tolerance_;
};

}  // namespace bitclimb::model
