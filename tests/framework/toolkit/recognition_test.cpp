#include <bitclimb/toolkit/penalty_recognition.hpp>

#include "support/penalised.hpp"

namespace bitclimb::testing {
namespace {

using Written = Penalised::Written;

/// However it is written and shuffled. A cut has twice the penalty, and spins four times.
void check_recognised(const Penalised& qubo, const std::string& rows, int penalty) {
  Random random(1);
  for (const auto& [written, times] :
       {std::pair(Written::bits, 1), {Written::spins, 4}, {Written::cut, 2}}) {
    const auto problem = qubo.shuffled(random).problem(written);
    const auto* const found = problem->view<Penalties>();
    INFO(rows << ", times " << times);
    REQUIRE(found != nullptr);
    CHECK(found->describe() == std::vector{fmt::format("{}, penalty {}", rows, times * penalty)});
  }
}

}  // namespace

TEST_CASE("each kind of row is recognised over bits and spins, and in a cut") {
  Random random(2);
  check_recognised(circular_tour(9, 100), "9 x 9 assignment", 100);

  Penalised chosen(40);
  chosen.add_linear(40, -20, 20, random);
  Penalised knapsack = chosen;
  Penalised equation = chosen;
  Penalised independent = chosen;
  chosen.choose(7, 0, 40, 1, 50);
  check_recognised(chosen, "1 cardinality row", 50);

  Penalised::Row weights;
  for (Index bit = 0; bit < 40; ++bit) weights.emplace_back(bit, 3 + random.below(30));
  equation.equal(weights, 255, 70);
  check_recognised(equation, "1 weighted row", 70);

  for (Index bit = 32; bit < 40; ++bit) weights[bit].second = 1 << (bit - 32);
  knapsack = Penalised(40);
  knapsack.add_linear(32, -20, 20, random);
  knapsack.equal(weights, 255, 60);
  check_recognised(knapsack, "1 slack-bit row", 60);

  for (Index bit = 0; bit < 40; ++bit) independent.add(bit, (bit + 1) % 40, 90);
  check_recognised(independent, "40 at-most-one rows", 90);
}

TEST_CASE("the cliques of a colouring's graph are no rows") {
  Random random(3);
  for (const Index edges : {60, 100, 140, 180}) {
    const auto problem = planted_colouring(30, 4, edges, 10, random).shuffled(random).problem();
    const auto* const found = problem->view<Penalties>();
    INFO(edges);
    REQUIRE(found != nullptr);
    CHECK(found->describe() == std::vector<std::string>{"30 exactly-one rows, penalty 10"});
  }
}

TEST_CASE("ordinary problems have no penalties") {
  for (const char* fields :
       {"random_qubo, size: 60, density: 1", "random_qubo, size: 300, density: 0.1",
        "random_qubo, size: 300, density: 0.02", "random_maxcut, size: 200, graph: torus",
        "random_maxcut, size: 200", "random_maxcut, size: 100, weights: reals"}) {
    const auto problem = problem_of(fmt::format("{{type: {}}}", fields));
    INFO(fields);
    CHECK(signs_of_penalties(*problem->view<QuadraticForm>()) == PenaltySigns::none);
    CHECK(problem->view<Constraints>() == nullptr);
  }
}

TEST_CASE("two bits with many neighbours in common are no row of those") {
  Penalised book(300);
  book.add(0, 1, 4);
  for (Index page = 2; page < book.size(); ++page) {
    book.add(page, page, -1);
    book.add(0, page, 2);
    book.add(1, page, 4);
  }
  const auto problem = book.problem();
  const auto* const found = problem->view<Penalties>();
  // Taking such a row away would leave a pair for any two pages.
  CHECK((found == nullptr || found->program.costs.pairs.entries() < 4 * std::size_t{book.size()}));
}

TEST_CASE("whatever is recognised, its costs and penalties add up to the problem") {
  Random random(4);
  int recognised = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const auto problem =
        random_rows(4 + random.below(30), random).problem(static_cast<Written>(trial % 3));
    const auto* const found = problem->view<Penalties>();
    if (found == nullptr) continue;
    ++recognised;
    const auto rest = [&](const Bits& x) {
      const Bits own = found->own_bits(x);
      REQUIRE(problem->value(found->form_bits(own)) == problem->value(x));
      double cost = found->program.costs.of(own);
      for (Index row = 0; row < found->weights.size(); ++row) {
        cost += found->penalty(row, found->program.constraints.sum(row, own));
      }
      return -merit_sign(problem->sense()) * problem->value(x) - found->unit * cost;
    };
    // Weights that are no multiples of a half are rounded.
    const auto is_whole = [](double weight) { return weight == std::rint(weight); };
    if (!std::ranges::all_of(found->weights, is_whole)) continue;
    const double constant = rest(Bits(problem->size()));
    INFO(trial);
    for (int k = 0; k < 5; ++k) REQUIRE(rest(random.bits(problem->size())) == constant);
  }
  CHECK(recognised > 150);
}

TEST_CASE("a timed or tiny run does not wait for rows that nothing has asked for") {
  Penalised ring(10'000);
  for (Index bit = 0; bit < ring.size(); ++bit) {
    ring.add(bit, bit, -1);
    ring.add(bit, (bit + 1) % ring.size(), 5);
  }
  const auto problem = ring.problem();
  const RunOptions timed = {{.evaluations = 10, .seconds = 600}};
  CHECK(run_on(*problem, "tabu", timed).penalty_rows == 0);
  CHECK(run_on(*problem, "tabu", exactly(10)).penalty_rows == 0);
  CHECK(run_on(*problem, "tabu", exactly(ring.size())).penalty_rows == ring.size());
  CHECK(run_on(*problem, "tabu", timed).penalty_rows == ring.size());
}

}  // namespace bitclimb::testing
