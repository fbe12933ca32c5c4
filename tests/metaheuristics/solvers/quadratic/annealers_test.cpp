#include <bitclimb/toolkit/elimination.hpp>
#include <map>

#include "metaheuristics/solvers/quadratic/quadratic_annealing/elite.hpp"
#include "metaheuristics/solvers/quadratic/quadratic_annealing/landscape.hpp"
#include "metaheuristics/solvers/quadratic/quadratic_annealing/replicas.hpp"
#include "metaheuristics/solvers/quadratic/quadratic_annealing/spread.hpp"
#include "support/forms.hpp"

namespace bitclimb::testing {

TEST_CASE("elimination keeps the best value of each choice of the bits that stay") {
  with_a_run([](Run& run) {
    Random& random = run.random();
    std::size_t removed = 0;
    for (int trial = 0; trial < 60; ++trial) {
      constexpr std::size_t kSize = 9;
      PlainForm plain{std::vector<double>(kSize)};
      for (double& term : plain.linear) term = random.chance(0.3) ? small_weight(random, 7) : 0;
      for (std::size_t k = random.below(30); k > 0; --k) {
        const Index from = random.below(kSize);
        const Index to = random.below(kSize);
        plain.join(from, to, small_weight(random, trial % 2 == 0 ? 1 : 9));
      }
      const QuadraticForm form = plain.packed();
      const std::size_t fewest = 1 + random.below(4);
      const double grain = trial % 3 == 0 ? 1 : 0x1p-8;
      const Elimination elimination(form, fewest, grain, run);
      const QuadraticForm& smaller = elimination.form();
      REQUIRE(smaller.size() >= fewest);
      for (const double weight : smaller.weights) REQUIRE(std::fmod(weight, grain) == 0);
      removed += kSize - smaller.size();

      std::map<std::string, double> best;
      for (Bits x(kSize); x.words()[0] < 1U << kSize; ++x.words()[0]) {
        double& known = best.try_emplace(elimination.project(x).to_string(), -1e9).first->second;
        known = std::max(known, value_in(form, x));
      }
      for (const auto& [text, value] : best) {
        const Bits kept = Bits::parse(text);
        REQUIRE(elimination.project(elimination.lift(kept)) == kept);
        REQUIRE(value_in(form, elimination.lift(kept)) == value);
        REQUIRE(value_in(smaller, kept) == value - best.begin()->second);
      }
    }
    CHECK(removed > 200);
  });
}

TEST_CASE("a lattice of contradicting triangles is softer than one with random signs") {
  with_a_run([](Run& run) {
    const auto stiffness = [&](bool has_signs) {
      constexpr Index kSize = 900;
      PlainForm plain{std::vector<double>(kSize)};
      for (Index bit = 0; bit < kSize; ++bit) {
        for (const Index step : {1, 30, 31}) {
          plain.join(bit, (bit + step) % kSize, has_signs ? small_weight(run.random(), 1) : 1);
        }
      }
      const QuadraticForm form = plain.packed();
      return annealing::Replicas(*annealing::make_weighing_model(form, run), run)
          .quench_for_stiffness();
    };
    // Each triangle has an edge that is not cut, so a flip loses at most 2 on average.
    CHECK(stiffness(false) <= 2 / std::sqrt(6.0));
    CHECK(stiffness(true) > 1.05);
  });
}

TEST_CASE("a grid is spread out, and a random graph is not") {
  with_a_run([](Run& run) {
    for (const std::string graph : {"graph: torus", "degree: 3", "degree: 20"}) {
      const auto problem = problem_of("{type: random_maxcut, size: 2500, " + graph + "}");
      const annealing::Landscape landscape(*problem->view<QuadraticForm>(),
                                           annealing::Replication::few, 1, run);
      CHECK(annealing::spread_of(landscape.model().form(), run) ==
            (graph == "graph: torus" ? annealing::Spread::clear : annealing::Spread::none));
    }
  });
}

TEST_CASE("ties blur a cubic lattice, but no slab, and no plane with some long edges") {
  with_a_run([](Run& run) {
    Random& random = run.random();
    const auto spread = [&](Index side, Index layers, std::size_t largest, int long_edges) {
      const Index size = side * side * layers;
      PlainForm plain{std::vector<double>(size)};
      for (Index bit = 0; bit < size; ++bit) {
        for (const Index step : {Index{1}, side, side * side}) {
          plain.join(bit, (bit + step) % size, small_weight(random, largest));
        }
      }
      for (; long_edges > 0; --long_edges) {
        const Index from = random.below(size);
        plain.join(from, random.below(size), 1);
      }
      return annealing::spread_of(plain.packed(), run);
    };
    CHECK(spread(20, 20, 1, 0) == annealing::Spread::blurred);
    CHECK(spread(20, 20, 100, 0) == annealing::Spread::clear);
    CHECK(spread(50, 4, 1, 0) == annealing::Spread::clear);
    CHECK(spread(100, 1, 1, 100) == annealing::Spread::clear);
  });
}

TEST_CASE("the elite keeps the best of each basin") {
  const auto ones = [](std::size_t count) {
    return Bits::parse(std::string(count, '1') + std::string(64 - count, '0'));
  };
  annealing::Elite elite(16, true);
  elite.add({ones(0), {5, 0}});
  elite.add({ones(20), {3, 0}});
  elite.add({ones(63), {4, 0}});
  CHECK(elite.best(9) == std::vector{ones(0), ones(20)});
  elite.add({ones(22), {6, 0}});
  CHECK(elite.best(9) == std::vector{ones(22), ones(0)});

  // They are deepened in turn, but one that has got better goes first.
  CHECK(elite.next_to_deepen() == ones(22));
  elite.add({ones(23), {6, 0}});
  CHECK(elite.next_to_deepen() == ones(0));
  elite.add({ones(1), {5.5, 0}});
  CHECK(elite.next_to_deepen() == ones(1));
  CHECK(elite.next_to_deepen() == ones(23));
}

TEST_CASE("replica_annealing finds the hidden cut of a large grid") {
  // Each edge wants what a hidden solution has, but for some that lie too far apart to matter.
  constexpr Index kSide = 48;
  Random random(1);
  const Bits hidden = random.bits(std::size_t{kSide} * kSide);
  const std::vector<Index> names = random.permutation(hidden.size());
  std::string text = fmt::format("{} {}\n", hidden.size(), 2 * hidden.size());
  double best = 0;
  for (Index bit = 0; bit < hidden.size(); ++bit) {
    const Index right = bit / kSide * kSide + (bit + 1) % kSide;
    for (const Index other : {right, (bit + kSide) % (kSide * kSide)}) {
      const bool is_misleading = other == right && bit % 3 == 0 && bit / kSide % 3 == 0;
      const int weight = (hidden[bit] != hidden[other]) != is_misleading ? 1 : -1;
      text += fmt::format("{} {} {}\n", names[bit] + 1, names[other] + 1, weight);
      best += hidden[bit] != hidden[other] ? weight : 0;
    }
  }
  const auto problem = read_text(text);
  for (const std::uint64_t sweeps : {20'000, 2'000'000}) {
    const Budget budget{.evaluations = sweeps * hidden.size(), .target = best};
    CHECK(run_on(*problem, "replica_annealing", {budget}).value == best);
  }
}

TEST_CASE("replica_annealing merges fewer parents when a grid's budget holds no full merge") {
  constexpr std::uint64_t kSize = 2500;
  const auto problem = problem_of("{type: random_maxcut, size: 2500, graph: torus}");
  const auto value_after = [&](std::uint64_t sweeps) {
    const Budget budget{.evaluations = sweeps * annealing::kReplicasInWord * kSize};
    return run_on(*problem, "replica_annealing", {budget}).value;
  };
  // Crossings alone stay nearly 1% short.
  CHECK(value_after(50) > 0.995 * value_after(200));
}

}  // namespace bitclimb::testing
