#include "metaheuristics/solvers/maxsat/clause_weighting/assignment.hpp"
#include "metaheuristics/solvers/maxsat/sat/totalizer.hpp"
#include "support/forms.hpp"

namespace bitclimb::testing {

TEST_CASE("the scores of clause weighting equal their definition after any flips and raises") {
  Random random(1);
  const auto problem = samples_of_size(12).front().problem;
  const Formula& formula = *problem->view<Formula>();
  std::vector<std::int64_t> penalties(formula.clause_count(), 5);
  weighting::Assignment x(formula, random.bits(problem->size()),
                          [&](Index c) { return penalties[c]; }, {});
  const auto penalty_of = [&](const Bits& bits) {
    std::int64_t total = 0;
    for (Index c = 0; c < penalties.size(); ++c)
      total += formula.satisfies(bits, c) ? 0 : penalties[c];
    return total;
  };
  for (int step = 0; step < 300; ++step) {
    x.flip(random.below(problem->size()));
    const Index raised = random.below(penalties.size());
    penalties[raised] += step;
    x.add_penalty(raised, step);
    REQUIRE(x.cost() == formula.cost_of(x.bits()));
    REQUIRE(static_cast<double>(x.false_hard().items().size()) == problem->violation(x.bits()));
    for (Index bit = 0; bit < problem->size(); ++bit) {
      Bits next = x.bits();
      next.flip(bit);
      REQUIRE(x.score(bit) == penalty_of(x.bits()) - penalty_of(next));
      REQUIRE(x.improving().contains(bit) == (x.score(bit) > 0));
    }
  }
}

TEST_CASE(
    "a totalizer's output can be false just when fewer inputs are true, however it has grown") {
  with_a_run([](Run& run) {
    const Formula empty;
    for (Index size = 1; size <= 7; ++size) {
      sat::Oracle oracle(empty, size, sat::Oracle::Use::proofs, run.random());
      oracle.load(run);
      std::vector<sat::Literal> inputs(size);
      std::iota(inputs.begin(), inputs.end(), 1);
      sat::Totalizer totalizer(inputs);
      for (const Index below : run.random().permutation(size)) {
        const sat::Literal output = totalizer.at_least(below + 1, oracle);
        for (unsigned ones = 0; ones < 1U << size; ++ones) {
          std::vector<sat::Literal> assumed = {-output};
          for (Index k = 0; k < size; ++k)
            assumed.push_back((ones >> k & 1) != 0 ? inputs[k] : -inputs[k]);
          const bool is_possible =
              oracle.solve(assumed, sat::Oracle::kNoLimit, run) == sat::Oracle::Answer::yes;
          REQUIRE(is_possible == std::cmp_less_equal(std::popcount(ones), below));
        }
      }
    }
  });
}

}  // namespace bitclimb::testing
