// Recognises rounded fractions, such as 0.333333333333 or a float32 of 0.1.
//
// Counted exactly, such numbers take 12 to 17 digits. That hides from the solvers that a constraint
// is an equation or a cardinality constraint, and may not fit in their 64 bits. These functions
// look for small integers that say the same within the tolerance.
#pragma once

#include <bitclimb/decimal.hpp>
#include <optional>
#include <span>
#include <vector>

namespace bitclimb::model {

struct IntegerRow {
  std::vector<Int128> coefficients;
  std::optional<Int128> lower;
  std::optional<Int128> upper;
};

/// Small integers whose constraint a 0-1 point satisfies exactly if, and only if, it satisfies the
/// given one within `allowance`. Nothing if none are found.
std::optional<IntegerRow> equivalent_integer_row(std::span<const double> coefficients,
                                                 std::optional<double> lower,
                                                 std::optional<double> upper, double allowance);

/// The costs as integers of a common unit, whose sizes add up to `limit` at most, such that
/// rounding changes the difference of no two sums by more than `allowance`.
std::optional<std::vector<double>> nearly_exact_costs(std::span<const double> costs, double limit,
                                                      double allowance);

}  // namespace bitclimb::model
