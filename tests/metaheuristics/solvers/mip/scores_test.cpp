#include "metaheuristics/solvers/mip/row_weighting/scores.hpp"

#include "support/random_model.hpp"

namespace bitclimb::testing {

TEST_CASE("the scores of constraint weighting equal their definition after any flips and raises") {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    BinaryProgram program =
        program_of(*read_model(random_model(random, {.integers = trial % 2 == 0})));
    const Constraints& constraints = program.constraints;
    program.costs.pairs = Sparse<double>::gather(program.size(), [&](auto put) {
      for (Index bit = 1; bit < program.size(); ++bit) {
        put(bit - 1, bit, 3.0 - bit);
        put(bit, bit - 1, 3.0 - bit);
      }
    });
    weighting::Scores scores(program, random.bits(program.size()));
    // Of each constraint, below its limits and above them.
    std::vector<std::array<double, 2>> weights(constraints.rows.size(), {1, 1});
    const auto side_of = [&](Index row, const Bits& x) {
      return constraints.sum(row, x) > constraints.upper[row] ? 1 : 0;
    };
    const auto penalty_of = [&](const Bits& x) {
      double total = 0;
      for (Index row = 0; row < weights.size(); ++row) {
        total += weights[row].at(side_of(row, x)) * scores.state().scale(row) *
                 static_cast<double>(constraints.excess(row, constraints.sum(row, x)));
      }
      return total;
    };
    for (int step = 0; step < 30; ++step) {
      scores.flip(random.below(program.size()), [](Index /*bit*/) {});
      for (const Index row : scores.state().broken()) {
        ++weights[row].at(side_of(row, scores.bits()));
        scores.add_weight(row, [](Index /*bit*/) {});
      }
      REQUIRE(scores.cost() == program.costs.of(scores.bits()));
      for (Index bit = 0; bit < program.size(); ++bit) {
        Bits next = scores.bits();
        next.flip(bit);
        REQUIRE(std::abs(scores.relief(bit) - (penalty_of(scores.bits()) - penalty_of(next))) <
                1e-9);
        REQUIRE(scores.saving(bit) == scores.cost() - program.costs.of(next));
        REQUIRE(std::ranges::count(scores.savers(), bit) == (scores.saving(bit) > 0 ? 1 : 0));
      }
    }
  }
}

}  // namespace bitclimb::testing
