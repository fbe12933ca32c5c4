#include <bitclimb/toolkit/propagation.hpp>

#include "assignment.hpp"

namespace bitclimb::weighting {

Bits propagated_start(const Formula& formula, Run& run) {
  Bits bits(run.size());
  UnitPropagation propagation(formula, run.size());
  std::vector<Index> hard_units;
  std::vector<Index> soft_units;
  const auto note_unit = [&](Index c) {
    (formula.weights[c] == Formula::kHard ? hard_units : soft_units).push_back(c);
  };
  const auto assign = [&](Formula::Literal literal) {
    Poll(run).at(propagation.trail().size(), 1024);
    bits.set(Formula::bit_of(literal), literal % 2 == 1);
    propagation.assign(literal, note_unit);
  };

  for (Index c = 0; c < formula.clause_count(); ++c) {
    if (formula.clause(c).size() == 1) note_unit(c);
  }
  for (const Index bit : run.random().permutation(run.size())) {
    while (!hard_units.empty() || !soft_units.empty()) {
      std::vector<Index>& units = hard_units.empty() ? soft_units : hard_units;
      std::swap(units[run.random().below(units.size())], units.back());
      const std::optional<Formula::Literal> implied = propagation.implied_by(units.back());
      units.pop_back();
      if (implied) assign(*implied);
    }
    if (!propagation.is_assigned(bit)) assign(Formula::literal_of(bit, run.random().chance(0.5)));
  }
  return bits;
}

}  // namespace bitclimb::weighting
