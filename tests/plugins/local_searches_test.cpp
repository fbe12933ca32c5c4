#include "support/test.hpp"

namespace bitclimb::testing {

TEST_CASE("every local search follows the same path with and without incremental evaluation") {
  for (const Sample& sample : samples_of_size(40)) {
    for (const std::string& search : names_of_kind(LocalSearch::kKind)) {
      // A bare objective cannot say which gains changed, and has no view.
      if (!sample.is_whole || search == "focused_descent" || needs_a_form(search)) continue;
      INFO(search << " on " << sample.name);
      const Bare bare(sample.problem);
      const Result fast = run_on(*sample.problem, search, exactly(3000));
      const Result plain = run_on(bare, search, exactly(3000));
      CHECK(fast.solution == plain.solution);
      // A bulk scan records its best alone, where a plain one records each step towards it.
      CHECK(std::includes(plain.history.begin(), plain.history.end(), fast.history.begin(),
                          fast.history.end(), [](const Improvement& a, const Improvement& b) {
                            return std::tie(a.evaluations, a.value) <
                                   std::tie(b.evaluations, b.value);
                          }));
      CHECK(fast.history.back().evaluations == plain.history.back().evaluations);
      CHECK(bare.calls <= 3000);
    }
  }
}

TEST_CASE("the descents end at a local optimum, also when gains round") {
  for (const Sample& sample : samples_of_size(30)) {
    for (const char* search :
         {"first_improvement", "best_improvement", "focused_descent", "kopt", "tabu", "vnd"}) {
      INFO(search << " on " << sample.name);
      const Spec spec = spec_of(search, LocalSearch::kKind);
      const Result result = inside_run(*sample.problem, [&](Run& run) {
        Solution x = run.evaluate(run.random().bits(run.size()));
        make<LocalSearch>(spec, &run.problem())->improve(x, run);
        for (Index bit = 0; bit < x.size(); ++bit) REQUIRE(x.gain(bit) <= 0);
      });
      CHECK(result.stop == StopReason::finished);
    }
  }
}

TEST_CASE("best improvement pays n evaluations a step") {
  const auto problem = problem_of("{type: onemax, size: 10}");
  const std::string yaml =
      "{type: multistart, starts: 1, local_search: best_improvement, constructor: {type: given, "
      "solution: '0001111111'}}";
  CHECK(run_on(*problem, yaml, exactly(1000)).evaluations == 1 + 4 * 10);
}

TEST_CASE("kopt solves Deceptive(13) and Trap(4) within 100,000 evaluations") {
  for (const char* yaml : {"{type: deceptive, blocks: 13}", "{type: trap, blocks: 4}"}) {
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
      CHECK(run_on(*problem_of(yaml), "kopt", {{.evaluations = 100'000}, seed}).stop ==
            StopReason::optimum);
    }
  }
}

TEST_CASE("annealing sets its temperatures from the problem's scale") {
  const auto solution_at = [](int weight) {
    std::string text = "30 60\n";
    for (int k = 0; k < 60; ++k)
      text += fmt::format("{} {} {}\n", k % 30 + 1, (k + 1 + k / 30 * 5) % 30 + 1,
                          weight * (k % 7 - 3));
    return run_on(*read_text(text), "annealing", exactly(1000)).history.back().evaluations;
  };
  CHECK(solution_at(1) == solution_at(1 << 20));
}

}  // namespace bitclimb::testing
