#pragma once

#include <compare>

namespace bitclimb {

/// How good a solution is, whatever the problem's sense: `a > b` means that a is better.
struct Score {
  /// The value, negated when the problem minimises.
  double merit = 0;
  /// Decides first: less is better.
  double violation = 0;

  /// The violation of a point of a BlackBox that failed. One that breaks a declared constraint has
  /// more. Neither has a merit.
  static constexpr double kNoValue = 0x1p300;

  bool feasible() const { return violation == 0; }
  bool has_value() const { return violation < kNoValue; }

  bool operator==(const Score&) const = default;
  std::partial_ordering operator<=>(const Score& other) const {
    return violation == other.violation ? merit <=> other.merit : other.violation <=> violation;
  }
  /// The same as through `<=>`, whose branch for equal merits is often mispredicted.
  bool operator>(const Score& other) const {
    return violation == other.violation ? merit > other.merit : violation < other.violation;
  }
};

}  // namespace bitclimb
