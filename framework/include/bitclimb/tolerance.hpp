/// The feasibility tolerance of linear constraints, as MIP solvers have it.
///
/// Numbers such as 1/3 reach us rounded, so that three of them add up to less than 1. A constraint
/// that has a non-integer number therefore counts as satisfied if it is violated by no more than
/// the tolerance. A constraint of integers is exact.
#pragma once

#include <bitclimb/numbers.hpp>
#include <bitclimb/parameter.hpp>
#include <bitclimb/problem.hpp>

namespace bitclimb {

/// The optional parameter `tolerance`. Without it, kDefaultTolerance applies.
Parameter tolerance_parameter();

/// The violation that is allowed to a constraint with a non-integer number, given the size of its
/// largest number. Below 1 the tolerance shrinks in proportion, so that it cannot swallow a
/// constraint whose numbers are all small.
Decimal allowed_violation(double tolerance, double largest);

/// How many whole units an allowed violation holds, up to 2^122, which no sum of Counts reaches.
Int128 units_in(const Decimal& allowed, const Unit& unit);

/// A problem offers this view if the tolerance may change which of its solutions are feasible.
/// Results folders record it, so that runs with different tolerances are not mixed.
struct Tolerance : View {
  double amount = kDefaultTolerance;
};

}  // namespace bitclimb
