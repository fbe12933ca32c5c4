// The searches for objectives that show nothing but their values.

#include <bitclimb/black_box.hpp>

#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

using Objective = std::function<double(const Bits&)>;

/// With its bits shuffled, and a random half of them flipped.
std::unique_ptr<Problem> disguised(std::size_t size, const Objective& objective,
                                   std::uint64_t seed) {
  Random random(seed, 9);
  return make_black_box(
      size, Sense::max,
      [objective, order = random.permutation(size), mask = random.bits(size)](const Bits& x) {
        Bits plain(x.size());
        for (Index bit = 0; bit < x.size(); ++bit) plain.set(bit, x[order[bit]] != mask[bit]);
        return objective(plain);
      });
}

double traps_of_five(const Bits& x) {
  double total = 0;
  for (std::size_t first = 0; first < x.size(); first += 5) {
    int ones = 0;
    for (std::size_t k = 0; k < 5; ++k) ones += x[first + k] ? 1 : 0;
    total += ones == 5 ? 5 : 4 - ones;
  }
  return total;
}

double leading_ones(const Bits& x) {
  std::size_t count = 0;
  while (count < x.size() && x[count]) ++count;
  return static_cast<double>(count);
}

/// Of so many seeds.
int times_solved(const std::string& algorithm, std::size_t size, const Objective& objective,
                 double optimum, std::uint64_t evaluations, int seeds, std::size_t workers = 1) {
  int solved = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    const RunOptions options{.budget = {.evaluations = evaluations, .target = optimum},
                             .seed = static_cast<std::uint64_t>(seed),
                             .workers = workers};
    solved +=
        run_on(*disguised(size, objective, seed), algorithm, options).stop == StopReason::target
            ? 1
            : 0;
  }
  return solved;
}

constexpr const char* kLearnOnce =
    "{type: multistart, starts: 1, local_search: structure_learning}";

}  // namespace

TEST_CASE("auto solves shuffled traps of five bits, with or without a warp that hides their sum") {
  CHECK(times_solved("auto", 100, traps_of_five, 100, 5000, 20) >= 19);
  CHECK(times_solved("auto", 100, traps_of_five, 100, 5000, 2, 8) == 2);
  const auto squared = [](const Bits& x) { return traps_of_five(x) * traps_of_five(x); };
  CHECK(times_solved("auto", 50, squared, 2500, 15'000, 3) == 3);
}

TEST_CASE("the searches that learn linkage solve traps, and those that do not, do not") {
  for (const char* name :
       {"p3", "gomea", "{type: vnd, local_searches: [first_improvement, optimal_mixing]}"}) {
    INFO(name);
    CHECK(times_solved(name, 30, traps_of_five, 30, 30'000, 3) == 3);
  }
  for (const char* name : {"umda", "one_plus_one"})
    CHECK(times_solved(name, 30, traps_of_five, 30, 5000, 2) == 0);
}

TEST_CASE("a frugal descent finds the bits that matter by trying the others in groups") {
  // One flip at a time takes n^2 / 4 evaluations at best.
  CHECK(times_solved("{type: remember, search: {type: ils, local_search: {type: frugal_descent, "
                     "patience: 3}}}",
                     100, leading_ones, 100, 1400, 5) == 5);
  const auto ten_of_many = [](const Bits& x) { return 1.0 * std::popcount(x.words()[0] & 1023); };
  CHECK(times_solved("auto", 1000, ten_of_many, 10, 200, 5) == 5);
}

TEST_CASE("structure learning finds each term of a sparse polynomial, and its optimum") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    // Whole weights cancel, and rounded values are no exact polynomial.
    const bool is_whole = seed % 2 == 0;
    Random random(seed);
    std::vector<std::pair<std::uint64_t, double>> terms(24);
    std::vector<Index> bits;
    for (auto& term : terms) {
      random.sample(16, 1 + random.below(seed <= 2 ? 2 : 4), bits);
      for (const Index bit : bits) term.first |= std::uint64_t{1} << bit;
      term.second = is_whole ? (random.chance(0.5) ? 1 : -1) : random.uniform() - 0.5;
    }
    const auto problem = make_black_box(16, Sense::min, [&](const Bits& x) {
      double total = 0;
      for (const auto& term : terms)
        total += (x.words()[0] & term.first) == term.first ? term.second : 0;
      return std::round(total * 1e7) / 1e7;
    });
    INFO("seed " << seed);
    const Result result = run_on(*problem, kLearnOnce, exactly(5000, seed));
    CHECK(score_of(*problem, result.solution) == best_score_of(*problem));
    CHECK(result.evaluations < 800);
  }
}

TEST_CASE("structure learning soon gives up on an objective that is no sparse polynomial") {
  const auto dense = disguised(100, [](const Bits& x) { return std::sqrt(1.0 * x.count()); }, 1);
  CHECK(run_on(*dense, kLearnOnce, exactly(10'000)).evaluations < 200);
  CHECK(run_on(*dense, kLearnOnce, exactly(500)).evaluations == 2);  // One confirms the other.
}

TEST_CASE("each mutation of the (1+1) EA flips as many bits as it should") {
  const auto shares_of = [](const std::string& mutation) {
    std::vector<double> shares(51);
    std::optional<Bits> last;
    std::size_t calls = 0;
    // On a plateau, each offspring is the next parent.
    const auto flat = make_black_box(50, Sense::max, [&](const Bits& x) {
      ++calls;
      if (calls == 17 || calls == 10'003) return 0.0;  // These confirm the best solution.
      if (last) shares[distance(*last, x)] += 1.0 / 10'000;
      last = x;
      return 0.0;
    });
    run_on(*flat, "{type: one_plus_one, mutation: " + mutation + "}", exactly(10'003));
    return shares;
  };
  // The chance of that many flips at the rate strength / 50, given that there is any.
  const auto binomial = [](double strength, int flips) {
    const double rate = strength / 50;
    double chance = std::pow(1 - rate, 50) / (1 - std::pow(1 - rate, 50));
    for (int k = 1; k <= flips; ++k) chance *= (51.0 - k) / k * rate / (1 - rate);
    return chance;
  };
  CHECK(shares_of("one_bit")[1] > 0.9999);
  const std::vector<double> standard = shares_of("standard");
  const std::vector<double> heavy = shares_of("heavy_tailed");
  CHECK(standard[0] + heavy[0] == 0);
  for (const int flips : {1, 2, 3, 10}) {
    double mixed = 0;
    double weights = 0;
    for (int strength = 1; strength <= 25; ++strength) {
      mixed += std::pow(strength, -1.5) * binomial(strength, flips);
      weights += std::pow(strength, -1.5);
    }
    CHECK(std::abs(standard[flips] - binomial(1, flips)) < 0.015);
    CHECK(std::abs(heavy[flips] - mixed / weights) < 0.015);
  }
}

TEST_CASE("umda draws each bit as often as the better half of the last generation has it") {
  std::vector<Bits> seen;
  const auto problem = make_black_box(6, Sense::max, [&](const Bits& x) {
    return (seen.emplace_back(x)[0] ? 2 : 0) + (x[1] ? 1 : 0) - (x[2] ? 0.5 : 0);
  });
  run_on(*problem, "{type: umda, population: 2000, selected: 0.375}", exactly(4000));
  const auto share = [&](Index bit) {
    return static_cast<double>(std::count_if(seen.begin() + 2000, seen.end(),
                                             [&](const Bits& x) { return x[bit]; })) /
           2000;
  };
  // The best three eighths are 110, 111 and 100; no chance passes 5/6.
  CHECK(std::abs(share(0) - 5.0 / 6) < 0.04);
  CHECK(std::abs(share(1) - 2.0 / 3) < 0.06);
  CHECK(std::abs(share(2) - 1.0 / 3) < 0.06);
  CHECK(std::abs(share(3) - 0.5) < 0.06);
}

TEST_CASE("the evolutionary searches and the drivers for expensive calls keep the contract") {
  for (const std::size_t size : {1, 2, 65}) {
    for (const Sample& sample : samples_of_size(size)) {
      for (const char* name : {"one_plus_one", "umda", "gomea", "remember", "exhaustive",
                               "subset_search", "{type: by_cost, expensive: umda, cheap: tabu}"}) {
        if (!suits(name, *sample.problem)) continue;
        INFO(name << " on " << sample.name << " of size " << size);
        check_contract(*sample.problem, name, exactly(401));
      }
    }
  }
}

TEST_CASE(
    "subset search keeps to its cap, and undoes a greedy choice within forward selection's "
    "budget") {
  constexpr std::size_t kSize = 40;
  for (const std::size_t workers : {1, 3}) {
    std::atomic<bool> has_passed_cap = false;
    // Bit 7 is the best alone, and adds nothing to the three that belong together.
    const auto problem = make_black_box(kSize, Sense::max, [&](const Bits& x) {
      if (x.count() > 3) has_passed_cap = true;
      const int together = (x[3] ? 1 : 0) + (x[20] ? 1 : 0) + (x[31] ? 1 : 0);
      return together * together + (x[7] ? 3.0 : 0.0);
    });
    RunOptions options = exactly(3 * kSize - 3);
    options.workers = workers;
    CHECK(run_on(*problem, "{type: subset_search, ones: 3}", options).value == 9);
    CHECK_FALSE(has_passed_cap);
  }
}

TEST_CASE("exhaustive search proves the optimum, and auto comes to it on a short string") {
  const auto needle = disguised(11, [](const Bits& x) { return x.count() == 11 ? 1.0 : 0.0; }, 1);
  for (const char* name : {"exhaustive", "auto"}) {
    const Result result = run_on(*needle, name, {{.evaluations = 5000}});
    CHECK(result.value == 1);
    CHECK(result.stop == StopReason::optimum);
    CHECK(result.evaluations < 2100);
  }
}

}  // namespace bitclimb::testing
