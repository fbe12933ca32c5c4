#include <set>

#include "support/test.hpp"

namespace bitclimb::testing {

TEST_CASE("bits round-trip through text, and keep their padding clear") {
  Random random(1);
  for (const std::size_t size : {1, 63, 64, 65, 200}) {
    const Bits bits = random.bits(size);
    const std::string text = bits.to_string();
    CHECK(Bits::parse(text) == bits);
    CHECK(bits.count() == static_cast<std::size_t>(std::count(text.begin(), text.end(), '1')));
    CHECK(distance(bits, Bits(size)) == bits.count());
  }
  CHECK(Bits::parse("100")[0]);
  CHECK_THROWS_AS(Bits::parse("012"), InputError);
}

TEST_CASE("random draws have the right distributions") {
  constexpr int kDraws = 60'000;
  Random random(7);
  std::array<int, 6> faces{};
  double total = 0;
  for (int k = 0; k < kDraws; ++k) {
    ++faces.at(random.below(6));
    total += random.exponential();
  }
  for (const int count : faces) CHECK(std::abs(count - kDraws / 6) < 400);
  CHECK(std::abs(total / kDraws - 1) < 0.02);
  CHECK(Random(0).next() != Random(1).next());
  CHECK(Random(1, 1).next() != Random(1, 2).next());
}

TEST_CASE("samples and permutations hold distinct positions") {
  Random random(3);
  std::vector<Index> chosen;
  for (const std::size_t count : {0, 1, 5, 99, 100, 500}) {
    random.sample(100, count, chosen);
    CHECK(std::set(chosen.begin(), chosen.end()).size() == std::min<std::size_t>(count, 100));
    CHECK(std::all_of(chosen.begin(), chosen.end(), [](Index i) { return i < 100; }));
  }
  chosen = random.permutation(50);
  CHECK(std::set(chosen.begin(), chosen.end()).size() == 50);
}

TEST_CASE("the portable log and exp agree with the library's") {
  for (const double x : {1e-9, 0.3, 1.0, 2.5, 77.0}) {
    CHECK(std::abs(portable_log(x) - std::log(x)) < 1e-12);
    CHECK(std::abs(portable_exp(-x) / std::exp(-x) - 1) < 1e-12);
  }
}

}  // namespace bitclimb::testing
