#include <bitclimb/repair.hpp>
#include <map>

#include "support/random_model.hpp"

namespace bitclimb::testing {
namespace {

constexpr std::array kGeneratedFamilies = {
    "{type: random_set_cover, size: 200, rows: 60, density: 0.03, per_run: true}",
    "{type: random_generalised_assignment, jobs: 40, per_run: true}",
    "{type: random_quadratic_assignment, facilities: 8, per_run: true}"};

}  // namespace

TEST_CASE("the solvers of models find the optimum of a small one, and claim no other") {
  Random random(4);
  int proofs = 0;
  std::map<std::string, int> missed;
  for (int trial = 0; trial < 160; ++trial) {
    const std::string text = random_model(random, {trial % 4 == 1, trial % 8 >= 6, trial % 2 == 0});
    const auto problem = read_model(text);
    const Score best = best_score_of(*problem);
    for (const std::string name :
         {"auto", "row_weighting", "row_annealing", "relaxation_search", "meet_in_the_middle"}) {
      if (!error_of([&] { make<Metaheuristic>(spec_of(name), problem.get()); }).empty()) continue;
      INFO(name << " on\n" << text);
      const Result result = run_on(*problem, name, {{.evaluations = 40'000}});
      const Score found = score_of(*problem, result.solution);
      const bool is_claimed = result.stop == StopReason::optimum;
      proofs += is_claimed && problem->bound() != result.value ? 1 : 0;
      if (is_claimed || (best.feasible() && name == "auto")) REQUIRE(found == best);
      missed[name] += best.feasible() && found != best ? 1 : 0;
    }
  }
  CHECK(proofs > 200);
  CHECK(missed["row_weighting"] <= 2);
  CHECK(missed["row_annealing"] <= 16);
}

TEST_CASE("the relaxation proves the optimum of larger models, and two methods agree on it") {
  Random random(5);
  for (int trial = 0; trial < 10; ++trial) {
    // A market split, whose deviations are paid for in bits.
    std::string objective = "min: ";
    std::string rows;
    for (Index row = 0; row < 2; ++row) {
      Index total = 0;
      for (Index bit = 1; bit <= 14; ++bit) {
        const Index weight = 1 + random.below(99);
        total += weight;
        rows += fmt::format("+{} x{} ", weight, bit);
        if (row == 0)
          objective += fmt::format("{:+} x{} ", static_cast<int>(random.below(3)) - 1, bit);
      }
      for (Index k = 0; k < 12; ++k) {
        objective += fmt::format("+{} x{} ", (1 + row) << (k % 6), 15 + 12 * row + k);
        rows += fmt::format("{}{} x{} ", k < 6 ? '+' : '-', 1 << (k % 6), 15 + 12 * row + k);
      }
      rows += fmt::format("= {} ;\n", total / 2);
    }
    const auto problem = read_model(objective.append(";\n").append(rows));
    const Result matched = run_on(*problem, "meet_in_the_middle", {{.evaluations = 100'000'000}});
    const Result relaxed = run_on(*problem, "relaxation_search", {{.evaluations = 100'000'000}});
    CHECK((matched.stop == StopReason::optimum && relaxed.stop == StopReason::optimum));
    CHECK(matched.value == relaxed.value);
  }
}

TEST_CASE("partition_search solves a partition that has sets of one item") {
  const auto problem = read_model(
      "min: +4 x1 +5 x2 +3 x3 +6 x4 +7 x5 +8 x6 +8 x7 ;\n+1 x1 +1 x4 +1 x6 = 1 ;\n"
      "+1 x2 +1 x4 +1 x5 = 1 ;\n+1 x5 +1 x6 +1 x7 = 1 ;\n+1 x3 +1 x7 +1 x4 = 1 ;\n");
  CHECK(score_of(*problem,
                 run_on(*problem, "partition_search", {{.evaluations = 1'000'000}}).solution) ==
        best_score_of(*problem));
}

TEST_CASE("repair_genetic keeps exact fits beside weights that are huge or have many digits") {
  for (const char* rest : {"3 1 0\n5 4 6\n1e15 1e15 2e15\n2e15\n",
                           "3 2 0\n5 4 3\n0.12345678901234567 0.7654321098765432 "
                           "123.45678901234567\n1 1 1\n123.9 2\n"}) {
    const auto problem = read_text(std::string("1\n") + rest);
    CHECK(run_on(*problem, "repair_genetic", {{.evaluations = 100'000}}).value == 9);
  }
}

TEST_CASE("a proof on one thread ends the run on all, and alike each time") {
  const auto problem = problem_of(kGeneratedFamilies[1]);
  for (const Budget& budget : {Budget{.evaluations = 10'000'000'000}, Budget{.seconds = 600}}) {
    const Result result = run_on(*problem, "auto", {.budget = budget, .threads = 3});
    CHECK(result.stop == StopReason::optimum);
    CHECK(result.value == run_on(*problem, "relaxation_search", {budget}).value);
  }
  const auto prove = [&] {
    return inside_run(
        *problem,
        [&](Run& run) {
          run.in_parallel([&](Run& worker, std::size_t /*k*/) {
            make<Metaheuristic>(spec_of("relaxation_search"), problem.get())->search(worker);
          });
        },
        {.budget = {.evaluations = 10'000'000'000}, .threads = 3});
  };
  const Result first = prove();
  const Result second = prove();
  CHECK(first.stop == StopReason::optimum);
  CHECK((first.solution == second.solution && first.evaluations == second.evaluations));
}

TEST_CASE("with feasible moves or repair, the general searches end feasible in every seed") {
  for (const char* family : kGeneratedFamilies) {
    const auto first = problem_of(family);
    for (std::uint64_t seed = 1; seed <= 5; ++seed) {
      const auto own = first->instance_for_run(seed);
      for (const char* pipeline :
           {"{type: ils, local_search: {type: tabu, neighbourhood: feasible}}",
            "{type: ils, local_search: {type: blga, population: 20, repair: greedy_repair}}",
            "{type: ils, local_search: {type: adaptive_blga, population: 20, repair: "
            "greedy_repair}}",
            "{type: memetic, repair: greedy_repair, local_search: first_improvement}"}) {
        INFO(pipeline << " on " << family << " with seed " << seed);
        const std::uint64_t evaluations = mentions(pipeline, "blga") ? 500 : 30'000;
        CHECK(run_on(own ? *own : *first, pipeline,
                     {.budget = {.evaluations = evaluations}, .seed = seed})
                  .feasible());
      }
    }
  }
}

TEST_CASE("repair keeps what is fresh, and drops what that has made needless") {
  const auto problem =
      read_model("min: +5 x1 +2 x2 +2 x3 +9 x4 ;\n+1 x1 +1 x2 +1 x4 >= 1 ;\n+1 x1 +1 x3 >= 1 ;\n");
  inside_run(*problem, [&](Run& run) {
    const auto repair = make<Repair>(spec_of("greedy_repair", Repair::kKind), problem.get());
    const auto repaired = [&](const char* bits, std::vector<Index> fresh) {
      Bits x = Bits::parse(bits);
      repair->repair(x, fresh, run);
      return x.to_string();
    };
    CHECK(repaired("1110", {0}) == "1000");
    CHECK(repaired("0000", {0}) == "0110");
    CHECK(repaired("0010", {1}) == "1000");
    CHECK(run.evaluations() == 0);
    run.look_at(Bits(4));
  });
}

TEST_CASE("a portfolio gives the larger part to the member that pays") {
  // No swap gains anything here.
  const auto problem = problem_of("{type: onemax, size: 20000}");
  const auto gains_with = [&](double reward) {
    const std::string members =
        "[{type: first_improvement, neighbourhood: swap}, first_improvement]";
    return run_on(*problem,
                  fmt::format("{{type: portfolio, reward: {}, members: {}}}", reward, members),
                  exactly(4000))
        .history.size();
  };
  CHECK(gains_with(9) > 3 * gains_with(0) / 2);
}

}  // namespace bitclimb::testing
