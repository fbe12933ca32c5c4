#pragma once

#include "statement.hpp"

namespace bitclimb::model {

using Entry = Sparse<Number>::Entry;

/// Sorts the entries, adds up those with one index, and drops those that are 0.
void merge_entries(std::vector<Entry>& entries, Statement& statement);
/// The terms by row, each row merged in that way.
Sparse<Number> merge_terms(std::vector<Term> terms, std::size_t rows, Statement& statement);

struct Range {
  Limit least;
  Limit most;

  /// Of a number in this range times one in the other.
  Range times(const Range& other) const;
  Range times(const Decimal& factor) const;
};

/// The range of a sum, from which any one term can be left out again.
class SumRange {
 public:
  void add(const Range& term);
  Range without(const Range& term) const;
  Range whole() const { return without({0, 0}); }

 private:
  Decimal least_;
  Decimal most_;
  std::size_t unbounded_below_ = 0;
  std::size_t unbounded_above_ = 0;
};

/// A statement with its terms by row, as it is worked on between reading and coding.
struct Tableau : Statement {
  /// Throws InputError for a variable whose bounds cross, or a row whose limits do, by more than
  /// the tolerance.
  Tableau(Statement stated, double given_tolerance);

  /// Takes in what has been added to `terms` and `products` since.
  void arrange();

  Range range(Index variable) const;
  Range limits(Index row) const { return {limit(rows[row].lower), limit(rows[row].upper)}; }
  /// By how much the row may be violated and still count as satisfied.
  Decimal allowance(Index row) const { return allowances.empty() ? 0 : numbers[allowances[row]]; }
  /// Of the row's terms, whatever its limits.
  SumRange row_range(Index row) const;
  bool is_fixed(Index variable) const;
  /// Whether the variable is continuous, and has more than one value.
  bool is_continuous(Index variable) const {
    return !variables[variable].is_integer && !is_fixed(variable);
  }
  /// Narrows the bounds of a variable, and returns whether they changed.
  bool narrow(Index variable, const Range& to);
  /// Of each variable: 1 if the objective's linear part would have it rise, -1 if fall, or 0.
  std::vector<std::int8_t> pulls() const;
  /// Whether each variable is in some product.
  Bits multiplied() const;

  [[noreturn]] void refuse(Index variable, std::string_view reason) const;

  Sparse<Number> linear;
  /// Each index is a line of `factors`.
  Sparse<Number> nonlinear;

  double tolerance;
  /// For each row; empty if all rows are exact.
  std::vector<Number> allowances;
  /// Whether the tolerance has admitted a value that the stated bounds of a variable exclude.
  bool has_widened_bounds = false;

 private:
  void settle_bounds(Index variable);
  bool has_only_integers(Index row) const;
  double largest_number(Index row) const;
  void set_allowances();
};

/// The quotient, if it has an end as a decimal.
std::optional<Decimal> exact_quotient(const Decimal& number, const Decimal& divisor);

/// Gives bounds to the variables that lack them or whose bounds are far apart: those that the rows
/// imply, and those past which nothing is to be gained.
void derive_bounds(Tableau& tableau);

}  // namespace bitclimb::model
