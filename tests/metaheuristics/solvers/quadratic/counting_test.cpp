#include "metaheuristics/solvers/quadratic/quadratic_annealing/followers.hpp"
#include "metaheuristics/solvers/quadratic/quadratic_annealing/model.hpp"
#include "support/forms.hpp"

namespace bitclimb::testing {
namespace {

using annealing::Word;

struct ManyReplicas {
  static constexpr std::size_t kMostBits = 1600;
  alignas(64) std::array<Word, 4 * (kMostBits + 1)> words{};

  ManyReplicas(std::size_t size, Random& random) {
    for (Word& word : std::span(words).first(4 * size)) word = random.next();
  }
  /// In the order of Sweeper::find_values().
  Bits solution(std::size_t replica, std::size_t size) const {
    Bits x(size);
    for (std::size_t bit = 0; bit < size; ++bit)
      x.set(bit, (words[4 * bit + replica % 4] >> replica / 4) % 2 == 1);
    return x;
  }
};

}  // namespace

TEST_CASE("counting is for small multiples of one unit") {
  with_a_run([](Run& run) {
    const auto unit_of = [&](double one, double other, double linear) {
      PlainForm plain{{linear, 0, 0}};
      plain.join(0, 1, one);
      plain.join(1, 2, other);
      return annealing::unit_for_counting(plain.packed(), run);
    };
    CHECK(unit_of(1, -1, 0) == 1);
    CHECK(unit_of(2000, -3000, 0) == 1000);
    CHECK(unit_of(1, 1, -0.5) == 0.5);
    CHECK(unit_of(1, 100, 0) == 0);
    CHECK(unit_of(1, 1, 1e15) == 0);
    CHECK(annealing::unit_for_counting(PlainForm{{0, 0}}.packed(), run) == 0);
  });
}

TEST_CASE("counting values each replica, and its cold sweep flips just what does not lose") {
  with_a_run([](Run& run) {
    // Hubs for every size of counter, which are neighbours only of a leaf that its own term holds.
    constexpr std::size_t kHubs = 14;
    constexpr std::array<Index, kHubs> kDegrees{1,  2,  3,  4,  5,   7,   9,
                                                14, 21, 33, 70, 150, 400, 1500};
    constexpr std::size_t kSize = kHubs + kDegrees.back();
    Random& random = run.random();
    PlainForm plain{std::vector<double>(kSize)};
    for (Index hub = 0; hub < kHubs; ++hub) {
      plain.linear[hub] = hub % 3 == 0 ? small_weight(random, 2) : 0;
      for (Index k = 0; k < kDegrees[hub]; ++k) {
        const double weight = small_weight(random, 2);
        plain.join(hub, kHubs + k, weight);
        plain.linear[kHubs + k] += std::abs(weight) + 1;
      }
    }
    for (Index leaf = kHubs; leaf < kSize; ++leaf) plain.linear[leaf] *= small_weight(random, 1);
    const QuadraticForm form = plain.packed();
    const auto model = annealing::make_counting_model(form, 1, annealing::Following::none, run);
    const auto sweeper = model->make_sweeper(run);

    ManyReplicas replicas(kSize, random);
    std::vector<double> values(model->replicas());
    sweeper->find_values(replicas.words.data(), values);
    const double constant = values[0] - value_in(form, replicas.solution(0, kSize));
    for (std::size_t k = 0; k < values.size(); k += 5) {
      REQUIRE(values[k] - value_in(form, replicas.solution(k, kSize)) == constant);
    }

    sweeper->sweep(replicas.words.data(), 0, 1);
    for (Word& word : std::span(replicas.words).first(4 * kHubs)) word = random.next();
    const ManyReplicas before = replicas;
    sweeper->sweep(replicas.words.data(), 0, 1);
    for (std::size_t k = 0; k < values.size(); k += 5) {
      const Bits x = before.solution(k, kSize);
      Bits expected = x;
      for (Index bit = 0; bit < kSize; ++bit) {
        if (gain_in(form, x, bit) >= 0) expected.flip(bit);
      }
      REQUIRE(replicas.solution(k, kSize) == expected);
    }
  });
}

TEST_CASE("counting splits a weight exactly, though the unit's other multiples are no doubles") {
  with_a_run([](Run& run) {
    for (const double unit : {0.1, 0.3, 0.7, 1.0 / 3}) {
      PlainForm plain{{0, 0}};
      plain.join(0, 1, 8 * unit);
      const QuadraticForm form = plain.packed();
      const auto model =
          annealing::make_counting_model(form, unit, annealing::Following::none, run);
      ManyReplicas replicas(2, run.random());
      std::vector<double> values(model->replicas());
      model->make_sweeper(run)->find_values(replicas.words.data(), values);
      CHECK(std::ranges::max(values) - std::ranges::min(values) == 8);
    }
  });
}

TEST_CASE("counting draws from Boltzmann's distribution") {
  with_a_run([](Run& run) {
    // In separate pairs, each bit's typical gain is the pair's weight.
    constexpr std::size_t kSize = 100;
    constexpr double kTemperature = 0.7;
    PlainForm plain{std::vector<double>(kSize)};
    for (Index bit = 0; bit < kSize; bit += 2) plain.join(bit, bit + 1, bit % 4 == 0 ? 1 : -2);
    const QuadraticForm form = plain.packed();
    const auto model = annealing::make_counting_model(form, 1, annealing::Following::none, run);
    ManyReplicas replicas(kSize, run.random());
    model->make_sweeper(run)->sweep(replicas.words.data(), kTemperature, 20);
    double unsatisfied = 0;
    for (std::size_t k = 0; k < model->replicas(); ++k) {
      const Bits x = replicas.solution(k, kSize);
      for (Index bit = 0; bit < kSize; ++bit) unsatisfied += gain_in(form, x, bit) > 0 ? 1 : 0;
    }
    const double share = unsatisfied / static_cast<double>(kSize * model->replicas());
    CHECK(std::abs(share - 1 / (1 + std::exp(1 / kTemperature))) < 0.012);
  });
}

TEST_CASE("followers have few links of one unit each, and no follower for a neighbour") {
  // A path 0-1-2-3 whose last edge is double; a hub 4 with the leaves 5 to 7; and a lone bit.
  PlainForm plain{{0, 0, 0, 0, 0, 0, -2, 3, 0}};
  plain.join(0, 1, 1);
  plain.join(1, 2, -1);
  plain.join(2, 3, 2);
  plain.join(4, 5, 1);
  plain.join(4, 6, -1);
  plain.join(4, 7, 1);
  const annealing::Followers followers(plain.packed(), 1, 3);
  std::string chosen;
  for (Index bit = 0; bit < plain.linear.size(); ++bit)
    chosen += followers.contains(bit) ? '1' : '0';
  CHECK(chosen == "100001100");
  const auto leads = followers.of(4);
  REQUIRE(leads.size() == 2);
  CHECK((leads[0].follower == 5 && !leads[0].wants_equal));
  CHECK((leads[1].follower == 6 && leads[1].wants_equal));
}

TEST_CASE("with followers, a cold sweep prices each flip together with their replies") {
  with_a_run([](Run& run) {
    // The bit 0 leads followers of every number of links. Their other links go to bits that their
    // own terms hold, so that the order of a sweep does not matter.
    constexpr Index kFollowers = 8;
    constexpr Index kSize = 2 * kFollowers;
    Random& random = run.random();
    std::size_t flips = 0;
    constexpr std::size_t kTrials = 200;
    for (std::size_t trial = 0; trial < kTrials; ++trial) {
      PlainForm plain{std::vector<double>(kSize)};
      plain.linear[0] = small_weight(random, 2);
      plain.join(0, kSize - 1, 2);
      for (Index held = kFollowers + 1; held < kSize; ++held) {
        plain.linear[held] = 20 * small_weight(random, 1);
      }
      for (Index follower = 1; follower <= kFollowers; ++follower) {
        plain.join(0, follower, small_weight(random, 1));
        for (Index k = 1; k < follower; ++k) {
          if (k == 2 && trial % 2 == 0) {
            plain.linear[follower] = small_weight(random, 1);
          } else {
            plain.join(follower, kFollowers + k, small_weight(random, 1));
          }
        }
      }
      const QuadraticForm form = plain.packed();
      const auto with_replies = [&](Bits x) {
        for (Index bit = 1; bit <= kFollowers; ++bit) {
          if (gain_in(form, x, bit) > 0) x.flip(bit);
        }
        return value_in(form, x);
      };
      const auto model =
          annealing::make_counting_model(form, 1, annealing::Following::where_possible, run);
      const auto sweeper = model->make_sweeper(run);
      ManyReplicas replicas(kSize, random);
      sweeper->sweep(replicas.words.data(), 0, 1);
      for (Word& word : std::span(replicas.words).first(4 * (std::size_t{kFollowers} + 1))) {
        word = random.next();
      }
      const std::size_t replica = random.below(model->replicas());
      const Bits before = replicas.solution(replica, kSize);
      Bits flipped = before;
      flipped.flip(0);
      sweeper->sweep(replicas.words.data(), 0, 1);
      const Bits after = replicas.solution(replica, kSize);
      REQUIRE((after[0] != before[0]) == (with_replies(flipped) >= with_replies(before)));
      REQUIRE(value_in(form, after) == with_replies(after));
      flips += after[0] != before[0] ? 1 : 0;
    }
    CHECK((flips > kTrials / 4 && flips < 3 * kTrials / 4));
  });
}

}  // namespace bitclimb::testing
