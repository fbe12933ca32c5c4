#include "assignment.hpp"

namespace bitclimb::weighting {

Bits propagated_start(const Formula& formula, Run& run) {
  constexpr Index kSatisfied = ~Index{0};
  constexpr std::size_t kDecisionsBetweenLooks = 1024;
  std::size_t count = 0;
  Bits bits(run.size());
  Bits decided(run.size());
  std::vector<Index> open_literals(formula.clause_count());
  std::vector<Index> hard_units;
  std::vector<Index> soft_units;
  const auto note_if_unit = [&](Index c) {
    if (open_literals[c] != 1) return;
    (formula.weights[c] == Formula::kHard ? hard_units : soft_units).push_back(c);
  };
  const auto decide = [&](Formula::Literal literal) {
    const Index bit = Formula::bit_of(literal);
    if (decided[bit]) return;
    // It outlasts a short turn, since it would have to start again in the next.
    if (++count % kDecisionsBetweenLooks == 0 && run.is_out_of_time()) throw Stop();
    decided.flip(bit);
    bits.set(bit, literal == Formula::literal_of(bit, true));
    for (const Index c : formula.clauses_with(literal)) open_literals[c] = kSatisfied;
    for (const Index c : formula.clauses_with(literal ^ 1)) {
      if (open_literals[c] == kSatisfied) continue;
      --open_literals[c];
      note_if_unit(c);
    }
  };

  for (Index c = 0; c < open_literals.size(); ++c) {
    open_literals[c] = static_cast<Index>(formula.clause(c).size());
    note_if_unit(c);
  }
  for (const Index bit : run.random().permutation(run.size())) {
    while (!hard_units.empty() || !soft_units.empty()) {
      std::vector<Index>& units = hard_units.empty() ? soft_units : hard_units;
      std::swap(units[run.random().below(units.size())], units.back());
      const Index c = units.back();
      units.pop_back();
      if (open_literals[c] != 1) continue;
      for (const Formula::Literal literal : formula.clause(c)) decide(literal);
    }
    decide(Formula::literal_of(bit, run.random().chance(0.5)));
  }
  return bits;
}

}  // namespace bitclimb::weighting
