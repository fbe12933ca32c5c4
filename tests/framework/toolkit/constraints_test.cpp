#include <bitclimb/row_moves.hpp>
#include <bitclimb/toolkit/duals.hpp>

#include "support/random_model.hpp"

namespace bitclimb::testing {

TEST_CASE("a row's kind is known however it is written") {
  const std::vector<std::pair<std::string, RowKind>> rows = {
      {"+1 x1 +1 x2 +1 x3 = 1", RowKind::exactly_one},
      {"-3 x1 -3 x2 -3 x3 = -3", RowKind::exactly_one},
      {"+1 ~x1 +1 ~x2 +1 ~x3 >= 2", RowKind::at_most_one},
      {"+2 x1 +2 x2 +2 x3 <= 3", RowKind::at_most_one},
      {"+1 x1 +1 x2 +1 ~x3 >= 1", RowKind::at_least_one},
      {"+1 x1 +1 x2 +1 x3 +1 x4 = 2", RowKind::cardinality},
      {"+2 x1 +3 x2 +4 x3 <= 5", RowKind::knapsack},
      {"+2 x1 +3 x2 +4 x3 = 5", RowKind::equation}};
  for (const auto& row : rows) {
    INFO(row.first);
    CHECK(read_model(row.first + " ;\n")->view<Constraints>()->kinds == std::vector{row.second});
  }
  const auto sides = find_assignments(
      *problem_of("{type: random_quadratic_assignment, facilities: 5}")->view<Constraints>());
  REQUIRE(sides.size() == 1);
  CHECK((sides[0].first.size() == 5 && sides[0].second.size() == 5));
  CHECK(find_assignments(*problem_of("{type: random_generalised_assignment}")->view<Constraints>())
            .empty());
}

TEST_CASE("the views of a model and of a knapsack agree with their values") {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const auto problem = trial == 0
                             ? samples_of_size(12)[1].problem
                             : read_model(random_model(random, {true, trial % 2 == 0, true}));
    const Constraints& constraints = *problem->view<Constraints>();
    const auto offset_at = [&](const Bits& x) {
      const Bits ones = constraints.with_products(x);
      REQUIRE(constraints.hold(ones) == (problem->violation(x) == 0));
      double cost = problem->view<Costs>()->of(ones);
      for (Index row = 0; row < constraints.rows.size(); ++row) {
        if (constraints.excess(row, constraints.sum(row, ones)) > 0)
          cost += constraints.soft_costs[row];
      }
      return cost + score_of(*problem, x).merit;
    };
    const double offset = offset_at(Bits(problem->size()));
    for (int k = 0; k < 20; ++k) REQUIRE(offset_at(random.bits(problem->size())) == offset);
  }
}

TEST_CASE("a presolve keeps the optimum, and each of its solutions is one of the whole") {
  Random random(2);
  std::size_t removed = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const std::string text = random_model(random, {.integers = trial % 2 == 0});
    INFO(text);
    const BinaryProgram whole = program_of(*read_model(text));
    const std::optional<Presolve> presolve = Presolve::of(whole.constraints, whole.costs, {}, {});
    const std::optional<double> least = least_cost_of(whole.constraints, whole.costs);
    REQUIRE(least ==
            (presolve ? least_cost_of(presolve->program().constraints, presolve->program().costs)
                      : std::nullopt));
    if (!presolve) continue;
    const BinaryProgram& small = presolve->program();
    removed += whole.size() - small.size();
    for (int k = 0; k < 20; ++k) {
      const Bits x = random.bits(small.size());
      if (!small.constraints.hold(x)) continue;
      REQUIRE(whole.constraints.hold(presolve->restore(x)));
      REQUIRE(whole.costs.of(presolve->restore(x)) == small.costs.of(x));
    }
  }
  CHECK(removed > 500);
}

TEST_CASE("a move leaves no row further from holding, and in an assignment it is an exchange") {
  Random random(3);
  std::vector<Index> flips;
  for (int trial = 0; trial < 100; ++trial) {
    const auto problem = read_model(random_model(random, {.integers = trial % 2 == 0}));
    const Constraints& constraints = *problem->view<Constraints>();
    RowMoves moves(constraints, random.bits(problem->size()));
    for (int step = 0; step < 20; ++step) {
      const Bits before = moves.state().bits();
      moves.find(random.below(before.size()), random, flips);
      for (const Index bit : flips) moves.state().flip(bit);
      REQUIRE(distance(before, moves.state().bits()) == flips.size());
      for (Index row = 0; row < constraints.rows.size(); ++row) {
        REQUIRE(moves.state().sum(row) == constraints.sum(row, moves.state().bits()));
        REQUIRE(moves.state().excess(row) <= constraints.excess(row, constraints.sum(row, before)));
      }
    }
  }
  const auto problem = problem_of("{type: random_quadratic_assignment, facilities: 40}");
  Bits diagonal(problem->size());
  for (Index k = 0; k < 40; ++k) diagonal.flip(41 * std::size_t{k});
  RowMoves moves(*problem->view<Constraints>(), diagonal);
  for (Index bit = 0; bit < diagonal.size(); ++bit) {
    moves.find(bit, random, flips);
    REQUIRE(flips.size() == 4);
  }
}

TEST_CASE("prices bound a cover closely, and their core holds its optimum") {
  const auto problem = problem_of("{type: random_set_cover, size: 2000, rows: 40, density: 0.05}");
  const BinaryProgram program = program_of(*problem);
  const Result best =
      run_on(*problem, "{type: relaxation_search, core: 0}", {{.evaluations = 100'000'000}});
  REQUIRE(best.stop == StopReason::optimum);
  Duals prices(program);
  while (prices.improve() > 0) {
  }
  CHECK(prices.bound() <= best.value + 1e-9);
  CHECK(prices.bound() > 0.9 * best.value);
  const std::vector<Fixing> core = prices.core(4);
  CHECK(std::ranges::count(core, Fixing::open) <= 2 * 4 * 40);
  for (Index bit = 0; bit < core.size(); ++bit)
    REQUIRE(core[bit] != fixing_at(!best.solution[bit]));
}

TEST_CASE("shifted costs leave each feasible solution's cost as it was") {
  const auto problem = problem_of("{type: random_generalised_assignment, jobs: 30}");
  const BinaryProgram program = program_of(*problem);
  Duals prices(program);
  while (prices.improve() > 0) {
  }
  const Result found = run_on(*problem, "row_weighting", exactly(100'000));
  REQUIRE(found.feasible());
  CHECK(prices.shifted_costs().of(found.solution) == found.value);
  CHECK(prices.shifted_costs().linear != program.costs.linear);
}

}  // namespace bitclimb::testing
