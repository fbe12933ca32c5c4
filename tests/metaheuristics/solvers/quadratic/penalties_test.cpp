#include <bitclimb/toolkit/cooling.hpp>
#include <bitclimb/toolkit/penalty_recognition.hpp>

#include "support/penalised.hpp"

namespace bitclimb::testing {
namespace {

constexpr std::array kSearchesOfPenalties = {"auto",
                                             "compound_annealing",
                                             "{type: ils, local_search: quadratic_tabu}",
                                             "penalty_annealing",
                                             "conflict_tabu",
                                             "row_weighting",
                                             "row_annealing",
                                             "relaxation_search"};

/// Sets of 2 to 4 items, of which the first few are a partition.
std::string random_partition(Index items, Index sets, Random& random) {
  std::string objective = "min:";
  std::vector<std::string> rows(items);
  std::vector<Index> members;
  for (Index set = 0; set < sets; ++set) {
    random.sample(items, 2 + random.below(3), members);
    if (3 * set < items) members = {3 * set, 3 * set + 1, 3 * set + 2};
    objective += fmt::format(" +{} x{}", 1 + random.below(50), set + 1);
    for (const Index item : members) rows[item] += fmt::format("+1 x{} ", set + 1);
  }
  objective += ";\n";
  for (const std::string& row : rows) objective += row + "= 1 ;\n";
  return objective;
}

}  // namespace

TEST_CASE("whatever is recognised, rightly or wrongly, the value is that of the QUBO") {
  Random random(1);
  int with_broken_rows = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Penalised qubo = random_rows(4 + random.below(9), random);
    const auto problem = qubo.problem();
    const double least = -best_score_of(*problem).merit;
    for (const std::string name : kSearchesOfPenalties) {
      if (!suits(name, *problem)) continue;
      INFO(name << ", trial " << trial);
      const Result result = run_on(*problem, name, {{.evaluations = 30'000}});
      REQUIRE(result.value == qubo.value(result.solution));
      REQUIRE(result.feasible());
      if (name == "auto" || result.stop == StopReason::optimum) REQUIRE(result.value == least);
      with_broken_rows += name == "auto" && result.broken_penalty_rows > 0 ? 1 : 0;
    }
  }
  // There the rows would have kept the optimum out.
  CHECK(with_broken_rows > 10);
}

TEST_CASE("the searches of penalties keep the contract on any budget and threads") {
  Random random(2);
  const auto tour = circular_tour(6, 100).problem(Penalised::Written::cut);
  const auto colouring = planted_colouring(12, 3, 20, 5, random).problem();
  for (const auto& problem : {tour, colouring}) {
    for (const std::string name :
         {"auto", "penalty_annealing", "{type: ils, local_search: quadratic_tabu}",
          "{type: race, members: [tour_annealing, clash_annealing, compound_annealing]}"}) {
      for (const std::uint64_t evaluations : {1, 7, 1000, 100'001}) {
        for (const std::size_t threads : {1, 3}) {
          INFO(name << ", " << problem->size() << ", " << evaluations << ", " << threads);
          RunOptions options = exactly(evaluations);
          options.threads = threads;
          check_contract(*problem, name, options);
        }
      }
    }
  }
}

TEST_CASE("each search alone finds the shortest tour, however heavy the penalty") {
  Random random(3);
  constexpr Index kCities = 8;
  for (const std::int64_t penalty : {100LL, 10'000'000'000LL}) {
    const auto problem = circular_tour(kCities, penalty).shuffled(random).problem();
    for (const std::string name : {"tour_annealing", "penalty_annealing", "compound_annealing",
                                   "{type: ils, local_search: quadratic_tabu}"}) {
      INFO(name << ", penalty " << penalty);
      const Result result = run_on(*problem, name, exactly(1'000'000));
      CHECK(result.value == static_cast<double>(kCities * (10 - 2 * penalty)));
      CHECK((result.penalty_rows == 2 * std::size_t{kCities} && result.broken_penalty_rows == 0));
    }
  }
}

TEST_CASE("clash_annealing finds a planted colouring") {
  Random random(4);
  const auto problem = planted_colouring(60, 4, 240, 3, random).shuffled(random).problem();
  CHECK(run_on(*problem, "clash_annealing", {{.evaluations = 10'000'000}}).value == -3 * 60);
}

TEST_CASE("conflict_tabu finds the best packing, from rows of any length") {
  Random random(9);
  std::vector<Index> members;
  for (int trial = 0; trial < 20; ++trial) {
    std::string text = "min:";
    for (Index bit = 1; bit <= 60; ++bit)
      text += fmt::format(" -{} x{}", 5 + random.below(1 + trial), bit);
    text += ";\n";
    for (int row = 0; row < 70; ++row) {
      random.sample(60, 2 + random.below(4), members);
      for (const Index bit : members) text += fmt::format("+1 x{} ", bit + 1);
      text += "<= 1 ;\n";
    }
    const auto problem = read_text(text);
    const Result proved = run_on(*problem, "relaxation_search", {{.evaluations = 100'000'000}});
    INFO(trial);
    REQUIRE(proved.stop == StopReason::optimum);
    CHECK(run_on(*problem, "conflict_tabu", exactly(500'000)).value == proved.value);
    check_contract(*problem, "conflict_tabu", exactly(1 + 50 * trial));
  }
}

TEST_CASE("partition_search ends by itself, at the optimum") {
  Random random(5);
  for (int trial = 0; trial < 20; ++trial) {
    const auto problem = read_text(random_partition(18, 70, random));
    const Result proved = run_on(*problem, "relaxation_search", {{.evaluations = 100'000'000}});
    const Result found = run_on(*problem, "partition_search", {{.evaluations = 100'000'000}});
    INFO(trial);
    REQUIRE(proved.stop == StopReason::optimum);
    CHECK((found.feasible() && found.value == proved.value));
    CHECK(found.evaluations < 100'000'000);
  }
}

TEST_CASE("a race ends when none of its members has anything left to try") {
  Random random(6);
  const auto problem = read_text(random_partition(18, 70, random));
  for (const char* driver : {"race", "portfolio"}) {
    const auto yaml =
        fmt::format("{{type: {}, members: [partition_search, tour_annealing]}}", driver);
    const Result result = run_on(*problem, yaml, {{.evaluations = 10'000'000}});
    CHECK((result.feasible() && result.stop == StopReason::finished));
  }
}

TEST_CASE("a race gives most of its budget to the member that is ahead, wherever it is listed") {
  const auto problem = problem_of("{type: random_maxcut, size: 400, graph: torus}");
  const std::string blind =
      "{type: multistart, local_search: {type: first_improvement, budget: {evaluations: 5}}}";
  for (const std::string& members :
       {blind + ", compound_annealing", "compound_annealing, " + blind}) {
    const Result result =
        run_on(*problem, "{type: race, members: [" + members + "]}", exactly(400'000));
    CHECK(result.charged > 250'000);
    CHECK(result.charged < 350'000);
  }
}

TEST_CASE("one tree_descent solves a forest, and ends where no flip gains in any other problem") {
  Random random(8);
  const std::string once = "{type: multistart, local_search: tree_descent, starts: 1}";
  for (int trial = 0; trial < 60; ++trial) {
    Penalised forest(11);
    forest.add_linear(forest.size(), -9, 19, random);
    for (Index bit = 2; bit < forest.size(); ++bit) {
      forest.add(bit, random.below(bit), std::int64_t{random.below(41)} - 20);
    }
    const auto problem = forest.shuffled(random).problem();
    REQUIRE(run_on(*problem, once, exactly(10'000, trial)).value == -best_score_of(*problem).merit);

    const Penalised other = random_rows(20, random);
    Result result = run_on(*other.problem(), once, exactly(1'000'000, trial));
    REQUIRE(result.stop == StopReason::finished);
    for (Index bit = 0; bit < other.size(); ++bit) {
      result.solution.flip(bit);
      REQUIRE(other.value(result.solution) >= result.value);
      result.solution.flip(bit);
    }
  }
}

TEST_CASE("a compound move at the centre of a star ends") {
  Penalised star(3000);
  star.add(0, 0, -100);
  for (Index leaf = 1; leaf < star.size(); ++leaf) {
    star.add(leaf, leaf, -1);
    star.add(0, leaf, 100);
  }
  CHECK(run_on(*star.problem(), "compound_annealing", exactly(5'000'000)).value == -2999);
}

}  // namespace bitclimb::testing
