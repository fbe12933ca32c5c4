#pragma once

#include <bitclimb/problem.hpp>
#include <limits>
#include <optional>
#include <vector>

namespace bitclimb {

/// What a user knows of an objective of their own. It is never called at a point that breaks one
/// of these constraints. Among named variables, they speak of the booleans alone.
struct Conditions {
  /// lower <= the sum of the weights of the bits that are 1 <= upper.
  struct Row {
    /// Empty for all of them.
    std::vector<Index> bits{};
    /// Empty for a weight of 1 each.
    std::vector<double> weights{};
    double lower = -std::numeric_limits<double>::infinity();
    double upper = std::numeric_limits<double>::infinity();
  };

  std::optional<std::size_t> min_ones{};
  std::optional<std::size_t> max_ones{};
  std::vector<Index> fixed_ones{};
  std::vector<Index> fixed_zeros{};
  std::vector<Row> rows{};
  /// Whether one point may give different values. A run then measures its best candidates again,
  /// and answers with a mean.
  bool noisy = false;
  /// Whether a point is asked for only once. Its repeats still count as evaluations.
  bool cache = false;
  /// For rows with non-integer numbers; see tolerance.hpp.
  double tolerance = kDefaultTolerance;

  bool has_constraints() const {
    return min_ones || max_ones || !fixed_ones.empty() || !fixed_zeros.empty() || !rows.empty();
  }
};

}  // namespace bitclimb
