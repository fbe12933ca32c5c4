/// For a problem whose values have more digits than a double.
#pragma once

#include <bitclimb/evaluator.hpp>
#include <bitclimb/numbers.hpp>
#include <bitclimb/problem.hpp>

namespace bitclimb {

/// The value and violation on the numbers as they were written. Results have these, whatever the
/// evaluator and the other views round.
struct ExactValues : View {
  virtual Decimal exact_value(const Bits& x) const = 0;
  virtual Decimal exact_violation(const Bits& /*x*/) const { return 0; }

  /// Whether the problem's other views lost digits, so that a search which works from one of them
  /// may not tell the best solution from the next.
  bool views_are_rounded = false;
};

/// An evaluator that counts values in 128 bits. If its problem offers ExactValues, a run asks it
/// which is better of two solutions whose values round to the same double.
class FineEvaluator : public IncrementalEvaluator {
 public:
  virtual const Unit& unit() const = 0;
  /// As evaluate(): the value of any solution, in units.
  virtual Int128 count(const Bits& x) = 0;
  /// As peek(), but `flips` may be empty.
  virtual Int128 count_after(const Bits& x, std::span<const Index> flips) = 0;
};

}  // namespace bitclimb
