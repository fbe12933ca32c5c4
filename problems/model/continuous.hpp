// The continuous variables that can be solved for exactly.
#pragma once

#include <map>

#include "tableau.hpp"

namespace bitclimb::model {

/// A variable that was in one row alone, and takes whatever value lets that row hold.
struct Slack {
  Index variable;
  Index row;
  Decimal coefficient;
  Range bounds;
  /// Of the row, before the slack's bounds were put into them.
  Range limits;
  /// Its coefficients in rows that have no limits, and which may define a slack taken earlier.
  std::vector<std::pair<Index, Decimal>> other_uses{};

  /// The one nearest to 0, given the sum of the row's other terms.
  Decimal value(const Decimal& rest) const;
};

/// Fixes the continuous variables that no row has, and takes out those that are slacks or the
/// objective's value, which then count as 0. Returns those, in the order of taking.
std::vector<Slack> take_out_slacks(Tableau& tableau);

/// For each continuous variable that is left, a step of which its best value is a multiple. That is
/// known for one that the objective presses against its rows, if it is the only one in them: a
/// shortfall, or the largest of several sums. Throws InputError for any other.
std::map<Index, Decimal> find_steps(Tableau& tableau);

}  // namespace bitclimb::model
