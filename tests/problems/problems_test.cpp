#include "support/test.hpp"

namespace bitclimb::testing {

TEST_CASE("incremental evaluation equals full evaluation on every problem") {
  for (const std::size_t size : {1, 2, 9, 63, 64, 65}) {
    for (const Sample& sample : samples_of_size(size)) {
      INFO(sample.name << " of size " << size);
      inside_run(*sample.problem, [&](Run& run) {
        Solution x = run.evaluate(run.random().bits(run.size()));
        std::vector<Index> flips;
        for (int step = 0; step < 100; ++step) {
          run.random().sample(run.size(), 1 + run.random().below(step % 4 == 0 ? 20 : 5), flips);
          Bits after = x.bits();
          after.flip(flips);
          const Score full = score_of(run.problem(), after);
          REQUIRE(x.score_after(flips) == full);
          if (flips.size() == 1) REQUIRE(std::abs(x.gain(flips[0]) - x.gain_to(full)) < 1e-9);
          x.flip(flips);
        }
      });
    }
  }
}

TEST_CASE("an evaluator gives the problem's value, however often it has been asked") {
  for (const std::size_t size : {1, 2, 9, 63, 64, 65}) {
    for (const Sample& sample : samples_of_size(size)) {
      INFO(sample.name << " of size " << size);
      inside_run(*sample.problem, [&](Run& run) {
        for (int step = 0; step < 40; ++step) {
          const Bits x = run.random().bits(run.size());
          REQUIRE(run.look_at(x) == score_of(run.problem(), x));
        }
      });
    }
  }
}

TEST_CASE("no solution beats a declared optimum, and auto finds the true one") {
  for (const Sample& sample : samples_of_size(12)) {
    const Problem& problem = *sample.problem;
    if (problem.size() > 12) continue;
    INFO(sample.name);
    const Score best = best_score_of(problem);
    if (const auto optimum = problem.bound()) {
      CHECK(best.merit <= (problem.sense() == Sense::max ? *optimum : -*optimum));
    }
    for (const std::uint64_t evaluations : {20'000, 500'000}) {
      CHECK(score_of(problem, run_on(problem, "auto", {{.evaluations = evaluations}}).solution) ==
            best);
    }
  }
}

TEST_CASE("the paper's functions have the paper's values") {
  const auto value = [](const char* yaml, const std::string& bits) {
    return problem_of(yaml)->value(Bits::parse(bits));
  };
  CHECK(value("{type: onemax, size: 4}", "0100") == 3);
  const std::map<std::string, double> blocks = {{"000", 28}, {"001", 26}, {"010", 22}, {"100", 14},
                                                {"011", 0},  {"101", 0},  {"110", 0},  {"111", 30}};
  for (const auto& block : blocks)
    CHECK(value("{type: deceptive, blocks: 1}", block.first) == 30 - block.second);
  const char* const trap = "{type: trap, blocks: 1}";
  CHECK(value(trap, std::string(36, '1')) == 220);
  CHECK(value(trap, std::string(36, '0')) == 4 * 4 + 6 * 5);
  CHECK(value(trap,
              "100110111000"
              "011100000000"
              "100000000000") == 2 + 0 + 10 + 4 + 0 + 10 + 4 * 5 + 10);
  CHECK(problem_of(trap)->bound() == 220);
  CHECK(problem_of("{type: deceptive, blocks: 4}")->bound() == 0);
}

TEST_CASE("a generated set gives each run an instance of its own, and always the same") {
  for (const char* fields : {"nk, size: 30, k: 2", "random_maxsat, size: 30, clauses: 900",
                             "random_qubo, size: 30", "random_maxcut, size: 30, weights: reals"}) {
    const auto family = problem_of(fmt::format("{{type: {}, per_run: true}}", fields));
    const Bits x = Random(1).bits(30);
    CHECK(family->instance_for_run(2)->value(x) == family->instance_for_run(2)->value(x));
    CHECK(family->instance_for_run(2)->value(x) != family->value(x));
    CHECK(problem_of(fmt::format("{{type: {}}}", fields))->instance_for_run(2) == nullptr);
  }
}

}  // namespace bitclimb::testing
