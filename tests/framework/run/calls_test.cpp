// How a run calls an objective of the user's own.

#include <bitclimb/attempts.hpp>
#include <bitclimb/black_box.hpp>
#include <bitclimb/enumeration.hpp>
#include <map>
#include <set>

#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

/// Another problem's values, with a log of the calls and of the size of each batch.
class Logged final : public BlackBox {
 public:
  explicit Logged(const std::string& yaml, const Conditions& conditions = {})
      : Logged(problem_of(yaml), conditions) {}

  double value(const Bits& x) const override {
    calls.push_back(x.to_string());
    return inner_->value(x);
  }
  std::unique_ptr<Evaluator> make_evaluator(const Run& /*run*/) const override {
    return std::make_unique<Batches>(*this);
  }
  std::size_t repeats() const { return calls.size() - std::set(calls.begin(), calls.end()).size(); }

  mutable std::vector<std::string> calls;
  mutable std::size_t batches = 0;

 private:
  struct Batches final : BatchEvaluator {
    explicit Batches(const Logged& owner) : problem(owner) {}
    void evaluate_all(std::span<const Bits> batch, const Done& done) override {
      ++problem.batches;
      for (std::size_t k = batch.size(); k-- > 0;) done(k, {problem.value(batch[k])});
    }
    const Logged& problem;
  };

  Logged(std::unique_ptr<Problem> inner, const Conditions& conditions)
      : BlackBox(inner->size(), inner->sense(), conditions), inner_(std::move(inner)) {}

  std::unique_ptr<Problem> inner_;
};

RunOptions with_workers(RunOptions options, std::size_t workers) {
  options.workers = workers;
  return options;
}

constexpr const char* kRugged = "{type: nk, size: 30, k: 3, neighbours: random}";

/// Each search that needs nothing but values.
std::vector<std::string> general_searches() {
  std::vector<std::string> names = names_of_kind(LocalSearch::kKind);
  std::erase_if(names, needs_a_form);
  names.insert(names.end(), {"auto", "one_plus_one", "umda", "p3", "gomea", "remember", "memetic"});
  return names;
}

}  // namespace

TEST_CASE("a batch has its scores in order, and stops at the budget") {
  const auto plain = problem_of(kRugged);
  const auto pooled =
      make_black_box(30, Sense::max, [&](const Bits& x) { return plain->value(x); });
  const Logged batched(kRugged);
  for (const Problem* problem :
       std::initializer_list<const Problem*>{plain.get(), pooled.get(), &batched}) {
    const auto search = [&](Run& run) {
      CHECK(run.workers() == (problem == plain.get() ? 1 : 3));
      while (true) {
        std::vector<Bits> batch(7);
        for (Bits& bits : batch) bits = run.random().bits(30);
        const std::vector<Solution> seen = run.evaluate_all(batch);
        for (std::size_t k = 0; k < 7; ++k)
          REQUIRE(seen.at(k).score() == score_of(*plain, batch[k]));
      }
    };
    CHECK(inside_run(*problem, search, with_workers(exactly(25), 3)).evaluations == 25);
  }
  CHECK(batched.calls.size() == 25);
  CHECK(batched.batches == 4);
}

TEST_CASE("when one call of a batch throws, the values of the others are kept") {
  const auto problem = make_black_box(4, Sense::max, [](const Bits& x) {
    if (x.count() == 0) throw std::runtime_error("no ones");
    return static_cast<double>(x.count());
  });
  const Execution execution = execute(
      *problem, [](Run& run) { run.evaluate_all({Bits(4), Bits::parse("0111")}); },
      with_workers(exactly(9), 2));
  CHECK(mentions(error_of<std::runtime_error>([&] { checked(execution); }), "no ones"));
  CHECK(execution.result.value == 3);
}

TEST_CASE("with a memory, no search calls twice for one solution, and each still ends") {
  for (const std::string& search : general_searches()) {
    for (const std::size_t workers : {1, 5}) {
      for (const char* yaml : {kRugged, "{type: nk, size: 5, k: 2}"}) {
        INFO(search << " with " << workers << " workers on " << yaml);
        const Logged problem(yaml);
        const Result result = run_on(problem, "{type: remember, search: " + search + "}",
                                     with_workers(exactly(700), workers));
        CHECK(result.evaluations == 700);
        CHECK(problem.repeats() == 2);  // Those that confirm the answer.
        // A search that is not lost in a tiny space pays for few of its repeats.
        CHECK(problem.calls.size() >= (problem.size() == 5 ? 6 : 300));
      }
    }
  }
}

TEST_CASE("a memory changes what a search pays, and not where it goes") {
  const Logged alone(kRugged);
  const Logged remembered(kRugged);
  run_on(alone, "{type: ils, local_search: kopt}", exactly(3000));
  run_on(remembered, "{type: remember, search: {type: ils, local_search: kopt}}", exactly(3000));
  REQUIRE(remembered.calls.size() == 3000);
  for (const Logged* problem : {&alone, &remembered}) {
    std::set<std::string> seen;
    std::erase_if(problem->calls,
                  [&](const std::string& bits) { return !seen.insert(bits).second; });
  }
  REQUIRE(alone.calls.size() < 2900);
  REQUIRE(remembered.calls.size() == 2998);
  CHECK(std::equal(alone.calls.begin(), alone.calls.end(), remembered.calls.begin()));

  // Nor does it matter whether the problem evaluates incrementally.
  const auto fast = problem_of("{type: random_qubo, size: 30}");
  const Logged plain("{type: random_qubo, size: 30}");
  for (const char* yaml :
       {"{type: remember, search: tabu}", "{type: remember, search: annealing}"}) {
    CHECK(run_on(*fast, yaml, exactly(900)).history.back().evaluations ==
          run_on(plain, yaml, exactly(900)).history.back().evaluations);
  }
}

TEST_CASE("no search calls the objective where a declared constraint is broken") {
  const Conditions conditions{.min_ones = 4,
                              .max_ones = 12,
                              .fixed_ones = {3},
                              .fixed_zeros = {0, 29},
                              .rows = {{{5, 6, 7, 8}, {0.1, 0.2, 1.0 / 3, -1}, -0.5, 0.3}}};
  for (const std::string& search : general_searches()) {
    for (const std::size_t workers : {1, 4}) {
      INFO(search << " with " << workers);
      const Logged problem(kRugged, conditions);
      CHECK(run_on(problem, search, with_workers(exactly(2500), workers)).feasible());
      const auto keeps_them = [](const std::string& x) {
        const auto ones = std::ranges::count(x, '1');
        // In thirtieths.
        const int sum = 3 * (x[5] - '0') + 6 * (x[6] - '0') + 10 * (x[7] - '0') - 30 * (x[8] - '0');
        return ones >= 4 && ones <= 12 && x[3] == '1' && x[0] == '0' && x[29] == '0' &&
               sum >= -15 && sum <= 9;
      };
      CHECK(std::ranges::all_of(problem.calls, keeps_them));
    }
  }
}

TEST_CASE("a row's decimals add up as they are written") {
  const auto ones = [](const Bits& x) { return static_cast<double>(x.count()); };
  const auto problem =
      make_black_box(2, Sense::max, ones, {.rows = {{.weights = {0.1, 0.2}, .upper = 0.3}}});
  CHECK(run_on(*problem, "auto", exactly(9)).value == 2);
  // Those that were computed add up as they were meant.
  for (const std::size_t size : {3, 7, 11}) {
    const std::vector<double> weights(size, 1.0 / static_cast<double>(size));
    const auto shares = make_black_box(size, Sense::min, ones, {.rows = {{{}, weights, 1, 1}}});
    CHECK(run_on(*shares, "auto", exactly(9)).solution.count() == size);
  }
}

TEST_CASE("an enumeration has each solution that keeps the rows once") {
  Random random(3);
  for (int trial = 0; trial < 50; ++trial) {
    Constraints rows;
    for (int row = 0; row < 3; ++row) {
      for (Index bit = 0; bit < 8; ++bit) {
        if (random.chance(0.5)) rows.rows.add(bit, random.chance(0.5) ? 1 + bit % 3 : -2LL);
      }
      rows.end_row(-1 - std::int64_t{random.below(3)}, std::int64_t{random.below(4)} - 1);
    }
    rows.finish(8);
    std::multiset<std::string> expected;
    Bits x(8);
    for (std::uint64_t& code = x.words()[0]; code < 256; ++code) {
      if (rows.hold(x)) expected.insert(x.to_string());
    }
    std::multiset<std::string> listed;
    Enumeration all(8, &rows);
    for (auto step = all.step(); step != Enumeration::Step::ended; step = all.step()) {
      if (step == Enumeration::Step::found) listed.insert(all.bits().to_string());
    }
    CHECK(listed == expected);
    CHECK(Enumeration::count(8, &rows) == expected.size());
  }
}

TEST_CASE("auto keeps eight workers busy, and repeats itself") {
  for (const char* yaml : {"{type: nk, size: 100, k: 2}", "{type: random_qubo, size: 60}",
                           "{type: onemax, size: 100}", "{type: deceptive, blocks: 20}"}) {
    INFO(yaml);
    const Logged problem(yaml);
    const Logged again(yaml);
    run_on(problem, "auto", with_workers(exactly(400), 8));
    run_on(again, "auto", with_workers(exactly(400), 8));
    CHECK(problem.batches <= 60);
    CHECK(problem.calls == again.calls);
  }
}

TEST_CASE("moves that are tried side by side are all taken where they are independent") {
  const auto problem =
      make_black_box(40, Sense::max, [](const Bits& x) { return 1.0 * x.count(); });
  const auto sweep = [](Run& run) {
    Solution x = run.evaluate(Bits(40));
    Attempts attempts(x, run);
    std::size_t taken = 0;
    attempts.on_taken = [&](const Attempts::Attempt& attempt) { taken += attempt.flips.size(); };
    for (Index bit = 0; bit < 40; ++bit) attempts.add({&bit, 1});
    attempts.finish();
    CHECK(x.bits().count() == 40);
    CHECK(x.score().merit == 40);
    CHECK(taken == 40);
  };
  CHECK(inside_run(*problem, sweep, with_workers(exactly(999), 1)).evaluations == 41);
  CHECK(inside_run(*problem, sweep, with_workers(exactly(999), 8)).evaluations <= 48);
}

TEST_CASE("a noisy objective's answer is an unbiased mean, with an honest error") {
  double bias = 0;
  double squares = 0;
  double truth = 0;
  constexpr int kRuns = 60;
  for (int seed = 1; seed <= kRuns; ++seed) {
    Random noise(seed, 5);
    const auto problem =
        make_black_box(24, Sense::min,
                       [&](const Bits& x) { return 1.0 * x.count() + 6 * (noise.uniform() - 0.5); },
                       {.noisy = true});
    const Result result = run_on(*problem, seed % 2 == 0 ? "auto" : "umda", exactly(600, seed));
    REQUIRE(result.evaluations == 600);
    REQUIRE(result.measurements >= 25U);
    const double errors =
        (result.value - 1.0 * result.solution.count()) / result.standard_error.value_or(0);
    bias += errors / kRuns;
    squares += errors * errors / kRuns;
    truth += 1.0 * result.solution.count() / kRuns;
  }
  CHECK(std::abs(bias) < 0.4);
  CHECK(std::abs(squares - 1) < 0.55);
  CHECK(truth < 1);
}

TEST_CASE("the solutions that are kept are the best there are, on every kind of small problem") {
  for (const Sample& sample : samples_of_size(9)) {
    const Problem& problem = *sample.problem;
    if (problem.size() > 12) continue;
    std::vector<Score> all;
    Bits x(problem.size());
    for (std::uint64_t& code = x.words()[0]; code >> x.size() == 0; ++code)
      all.push_back(score_of(problem, x));
    std::ranges::sort(all, std::greater());
    std::erase_if(all, [&](Score score) { return all.front().feasible() && !score.feasible(); });
    for (const std::size_t threads : {1, 2}) {
      INFO(sample.name << " with " << threads);
      const Result result = run_on(
          problem, "auto", {.budget = {.evaluations = 200'000}, .threads = threads, .keep = 7});
      REQUIRE(result.solutions.size() == std::min<std::size_t>(all.size(), 7));
      CHECK(result.solutions.front().solution == result.solution);
      std::set<std::string> distinct;
      for (const Result::Kept& kept : result.solutions) {
        CHECK(score_of(problem, kept.solution) == all[distinct.size()]);
        CHECK(kept.value == problem.value(kept.solution));
        REQUIRE(distinct.insert(kept.solution.to_string()).second);
      }
    }
  }
}

TEST_CASE("no neighbour of a kept solution of a larger problem was better to keep") {
  const auto problem = problem_of("{type: random_qubo, size: 80}");
  const Result result =
      run_on(*problem, "auto", {.budget = {.evaluations = 2'000'000}, .keep = 20});
  CHECK(result.stop == StopReason::evaluations);
  REQUIRE(result.solutions.size() == 20);
  const double sign = merit_sign(problem->sense());
  for (const Result::Kept& kept : result.solutions) {
    for (Index bit = 0; bit < 80; ++bit) {
      Bits x = kept.solution;
      x.flip(bit);
      if (sign * problem->value(x) <= sign * result.solutions.back().value) continue;
      CHECK(std::ranges::count(result.solutions, x, &Result::Kept::solution) == 1);
    }
  }
}

TEST_CASE("all strings that decode alike have one canonical string") {
  const Coding coding = Coding().integer("a", 1, 5).boolean("b").categorical("c", {"x", "y", "z"});
  std::map<std::string, std::set<std::string>> canonicals;
  const auto text_of = [&](const Bits& bits) {
    std::string text;
    for (const NamedValue& named : coding.decode(bits))
      std::visit([&](const auto& value) { text += fmt::format("{} ", value); }, named.value);
    return text;
  };
  Bits x(coding.size());
  for (std::uint64_t& code = x.words()[0]; code >> x.size() == 0; ++code) {
    REQUIRE(text_of(coding.canonical(x)) == text_of(x));
    canonicals[text_of(x)].insert(coding.canonical(x).to_string());
  }
  CHECK(canonicals.size() == 30);
  for (const auto& same : canonicals) CHECK(same.second.size() == 1);
}

}  // namespace bitclimb::testing
