#include <bitclimb/views.hpp>

#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

/// With empty, repeated and idle clauses, and weights that a double cannot add up.
std::string awkward_formula(Random& random) {
  const Index size = 1 + random.below(8);
  const Index kind = random.below(5);
  const auto weight = [&]() -> std::int64_t {
    if (kind == 0) return 1;
    if (kind == 1) return random.below(6);
    if (kind == 2) return std::int64_t{1} << random.below(40);
    return (std::int64_t{1} << (kind == 3 ? 53 : 57)) * random.below(2) + random.below(3);
  };
  std::string text = fmt::format("h {0} -{0} 0\n", size);
  const double share_of_hard = 0.6 * random.uniform();
  std::string literals;
  for (Index clauses = random.below(30); clauses > 0; --clauses) {
    const bool is_hard = random.chance(share_of_hard);
    if (literals.empty() || !random.chance(0.1)) {
      literals.clear();
      const Index length = random.chance(0.01) ? 0 : (is_hard ? 2 : 1) + random.below(2);
      for (Index k = 0; k < length; ++k) {
        literals += fmt::format(" {}{}", random.chance(0.5) ? "-" : "", 1 + random.below(size));
      }
    }
    text += fmt::format("{}{} 0\n", is_hard ? "h" : std::to_string(weight()), literals);
  }
  return text;
}

/// In the formula's own weights; nothing if it has no model.
std::optional<std::int64_t> least_cost_of(const Problem& problem) {
  const Formula& formula = *problem.view<Formula>();
  std::optional<std::int64_t> least;
  for (Bits x(problem.size()); x.words()[0] < std::uint64_t{1} << problem.size(); ++x.words()[0]) {
    if (problem.violation(x) == 0 && (!least || formula.cost_of(x) < least))
      least = formula.cost_of(x);
  }
  return least;
}

/// That many pigeons, each of which would like one of a hole fewer. It is slow to prove.
std::string pigeons(Index count, const std::string& weight) {
  std::string text;
  for (Index pigeon = 0; pigeon < count; ++pigeon) {
    text += weight;
    for (Index hole = 1; hole < count; ++hole) text += fmt::format(" {}", hole * count + pigeon);
    text += " 0\n";
    for (Index bit = count; bit < count * count; ++bit) {
      if (bit % count < pigeon)
        text += fmt::format("h -{} -{} 0\n", bit, bit / count * count + pigeon);
    }
  }
  return text;
}

}  // namespace

TEST_CASE("no proof is false: thousands of awkward formulas agree with exhaustion") {
  Random random(1);
  int refuted = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const std::string text = awkward_formula(random);
    const auto problem = read_text(text, {}, "file.wcnf");
    const Formula& formula = *problem->view<Formula>();
    const std::optional<std::int64_t> least = least_cost_of(*problem);
    const std::string name = trial % 6 == 0   ? "auto"
                             : trial % 6 == 1 ? "sat_improvement"
                                              : "core_guided";
    // Some are cut short, and then have only a bound.
    const bool is_short = trial % 6 == 2;
    const RunOptions options = {
        .budget = {.evaluations = is_short ? 1 + random.below(3000) : 300'000},
        .threads = trial % 24 == 0 ? 3U : 1U};
    INFO(name << " on\n" << text);
    const Result result = run_on(*problem, name, options);
    if (!is_short) REQUIRE(result.is_proved_infeasible() == !least);
    if (name == "core_guided" && !is_short)
      REQUIRE(result.stop == (least ? StopReason::optimum : StopReason::infeasible));
    refuted += result.stop == StopReason::infeasible ? 1 : 0;
    if (!least) continue;
    if (result.bound) REQUIRE(*result.bound <= formula.value_of(*least));
    if (result.stop == StopReason::optimum) REQUIRE(formula.cost_of(result.solution) == *least);
  }
  CHECK(refuted > 100);
}

TEST_CASE("the searches over a SAT solver keep the contract on any budget and threads") {
  const auto problem = read_text(pigeons(12, "3"));
  for (const std::string name : {"auto", "core_guided", "sat_improvement"}) {
    for (const std::uint64_t evaluations : {1, 7, 20'001, 1'000'001}) {
      for (const std::size_t threads : {1, 2, 5}) {
        INFO(name << ", " << evaluations << ", " << threads);
        RunOptions options = exactly(evaluations);
        options.threads = threads;
        check_contract(*problem, name, options);
      }
    }
  }
}

TEST_CASE("a time limit ends a call of the SAT solver that would take years") {
  const auto problem = read_text(pigeons(25, "h"));
  for (const char* name : {"core_guided", "sat_improvement"}) {
    const Result result = run_on(*problem, name, {{.seconds = 0.1}});
    CHECK((result.stop == StopReason::time && !result.is_proved_infeasible()));
  }
}

TEST_CASE("as a local search, clause_weighting starts from each solution that it is given") {
  const auto problem = problem_of("{type: random_maxsat, size: 1000, clauses: 6000}");
  const auto search = make<LocalSearch>(
      spec_of("{type: clause_weighting, budget: {evaluations: 2000}}", LocalSearch::kKind),
      problem.get());
  inside_run(*problem, [&](Run& run) {
    for (int call = 0; call < 5; ++call) {
      const Bits start = run.random().bits(run.size());
      Solution x = run.evaluate(start);
      search->improve(x, run);
      int flipped = 0;
      for (Index bit = 0; bit < start.size(); ++bit) flipped += x.bits()[bit] != start[bit] ? 1 : 0;
      CHECK(flipped > 0);
      CHECK(flipped < 250);  // Any other would differ in half.
    }
  });
}

TEST_CASE("nothing is proved from a formula that has lost digits") {
  const std::string huge = "9223372036854775807";
  const auto problem = read_text(fmt::format("h 1 2 0\n{0} -1 0\n{0} -2 0\n1 1 0\n", huge));
  const Result result = run_on(*problem, "core_guided", {{.evaluations = 100'000}});
  CHECK((result.feasible() && !result.bound && result.stop == StopReason::finished));
}

TEST_CASE("a run keeps its tightest bound, and ends when its best meets that") {
  const Bare problem(problem_of("{type: onemax, size: 4}"));
  const auto search = [](double bound) {
    return [bound](Run& run) {
      run.look_at(Bits(4));
      run.declare_bound(bound);
      run.declare_bound(0);
      run.look_at(Bits::parse("1100"));
      run.look_at(Bits(4));
    };
  };
  const Result open = inside_run(problem, search(1), {{.evaluations = 9}});
  CHECK((open.bound == 1 && open.gap() == 0.5 && open.stop == StopReason::finished));
  const Result met = inside_run(problem, search(2), {{.evaluations = 9}});
  CHECK((met.gap() == 0 && met.stop == StopReason::optimum && met.evaluations == 2));
  CHECK(inside_run(problem, search(2), exactly(9)).evaluations == 3);
  CHECK(mentions(error_of<std::exception>([&] { inside_run(problem, search(5)); }),
                 "proof is wrong"));
}

}  // namespace bitclimb::testing
