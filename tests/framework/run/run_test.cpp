#include <bitclimb/scanner.hpp>

#include "support/test.hpp"

namespace bitclimb::testing {

TEST_CASE("a look costs one evaluation, and a move is free only after a look") {
  const std::shared_ptr<Problem> fast = problem_of("{type: random_qubo, size: 20, density: 0.5}");
  for (const auto& problem :
       std::vector<std::shared_ptr<Problem>>{fast, std::make_shared<Bare>(fast)}) {
    inside_run(*problem, [](Run& run) {
      Solution x = run.evaluate(Bits(20));
      CHECK(run.evaluations() == 1);
      x.gain(3);
      x.gain(4);
      x.flip(3);
      CHECK(run.evaluations() == 3);
      x.flip(4);
      CHECK(run.evaluations() == 4);
      const std::vector<Index> flips = {1, 5, 9};
      x.gain(flips);
      x.flip(flips);
      CHECK(run.evaluations() == 5);
      x.flip(flips);
      CHECK(run.evaluations() == 6);
      CHECK(x.score() == score_of(run.problem(), x.bits()));
    });
  }
}

TEST_CASE("the best is the best that was looked at, even without a move") {
  const auto problem = problem_of("{type: onemax, size: 4}");
  const Result result = inside_run(*problem, [](Run& run) { run.evaluate(Bits(4)).gain(2); });
  CHECK(result.solution.to_string() == "0010");
  CHECK(result.value == 3);
  CHECK(result.history.back().evaluations == 2);
  CHECK(result.stop == StopReason::finished);
}

TEST_CASE("a run says why it stopped") {
  const auto problem = problem_of("{type: onemax, size: 50}");
  const auto run = [&](const Budget& budget) {
    return run_on(*problem, "first_improvement", {budget});
  };
  CHECK(run({.evaluations = 5}).stop == StopReason::evaluations);
  CHECK(run({.evaluations = 100'000}).stop == StopReason::optimum);
  CHECK(run({.seconds = 0.01, .stop_at_optimum = false}).stop == StopReason::time);
  CHECK(run({.target = 10}).stop == StopReason::target);
  CHECK(run({.target = 10}).value == 10);
}

TEST_CASE("no inner budget outlasts an outer one, and a cut scope leaves its best") {
  const auto problem = problem_of("{type: onemax, size: 100}");
  const auto test = [](Run& run) {
    Solution x = run.evaluate(Bits(100));
    const auto climb = [&] {
      for (Index bit = 0;; ++bit) {
        if (x.gain(bit) > 0) x.flip(bit);
      }
    };
    run.within({.evaluations = 10}, x, [&] { run.within({.evaluations = 1000}, x, climb); });
    CHECK(run.evaluations() == 11);
    CHECK(x.bits().count() == 10);
    run.within({.evaluations = 1000}, x, climb);
    FAIL("the run's own budget should have ended it");
  };
  CHECK(inside_run(*problem, test, exactly(40)).evaluations == 40);
}

TEST_CASE("feasibility comes before value, and only a feasible solution meets a target") {
  const auto problem = read_text("1\n2 1 0\n100 1\n5 1\n1\n");
  const auto test = [](Run& run) {
    for (const char* bits : {"11", "10", "00"}) run.look_at(Bits::parse(bits));
  };
  const Result result = inside_run(*problem, test, {{.target = 50}});
  CHECK(result.solution.to_string() == "00");
  CHECK(result.stop == StopReason::finished);
}

TEST_CASE("an offer that was not paid for is charged") {
  const auto problem = problem_of("{type: onemax, size: 8}");
  inside_run(*problem, [](Run& run) {
    run.charge(1);
    run.offer(Bits(8));
    CHECK(run.evaluations() == 1);
    run.offer(Bits(8));
    CHECK(run.evaluations() == 2);
  });
}

TEST_CASE("a scanner gives the answers and the costs of a plain loop") {
  // Trees, the vector table, and no table at all.
  for (const char* yaml : {"{type: random_maxcut, size: 2500, graph: torus}",
                           "{type: random_qubo, size: 70}", "{type: deceptive, blocks: 150}"}) {
    const std::shared_ptr<Problem> fast = problem_of(yaml);
    const auto walk = [](const Problem& problem, Scanner::Locked locked) {
      std::vector<double> trace;
      inside_run(problem, [&](Run& run) {
        Solution x = run.evaluate(run.random().bits(run.size()));
        Scanner scanner(x, locked);
        for (int step = 0; step < 8; ++step) {
          const Scanner::Best best = scanner.scan(run.random().below(run.size()));
          scanner.flip(best.unlocked->bit);
          scanner.lock(best.unlocked->bit);
          if (step == 4) x.flip(0);
          trace.insert(trace.end(), {1.0 * best.unlocked->bit, 1.0 * best.overall->bit,
                                     best.overall->gain, static_cast<double>(run.evaluations())});
        }
      });
      return trace;
    };
    for (const auto locked : {Scanner::Locked::skip, Scanner::Locked::look}) {
      CHECK(walk(*fast, locked) == walk(Bare(fast), locked));
    }
  }
}

}  // namespace bitclimb::testing
