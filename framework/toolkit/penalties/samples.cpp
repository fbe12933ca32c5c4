#include "toolkit/penalties/samples.hpp"

#include <algorithm>
#include <numeric>

namespace bitclimb::penalties {

Samples::Samples(const Couplings& couplings, Random& random) : values_(couplings.size()) {
  // Later passes are rare, and change next to nothing.
  constexpr int kMostPasses = 30;
  std::vector<double> slopes = couplings.linear();
  std::vector<Index> order = random.permutation(values_.size());
  Bits x(values_.size());
  const auto flip = [&](Index bit) {
    const double sign = x[bit] ? -1 : 1;
    x.flip(bit);
    for (const Couplings::Entry& entry : couplings[bit]) slopes[entry.bit] += sign * entry.value;
  };
  for (int sample = 0; sample < kCount; ++sample) {
    for (const Index bit : order) {
      if (random.chance(0.5)) flip(bit);
    }
    random.shuffle(order);
    bool has_moved = true;
    for (int pass = 0; pass < kMostPasses && std::exchange(has_moved, false); ++pass) {
      for (const Index bit : order) {
        if (x[bit] ? slopes[bit] <= 0 : slopes[bit] >= 0) continue;
        flip(bit);
        has_moved = true;
      }
    }
    for (Index bit = 0; bit < x.size(); ++bit) values_[bit] |= (x[bit] ? 1U : 0U) << sample;
  }
}

std::array<std::int64_t, Samples::kCount> Samples::sums(const Square& square) const {
  std::array<std::int64_t, kCount> found{};
  for (std::size_t k = 0; k < square.size(); ++k) {
    for (int sample = 0; sample < kCount; ++sample) {
      found.at(sample) += square.coefficients[k] * (values_[square.bits[k]] >> sample & 1);
    }
  }
  return found;
}

double Samples::mean_sum(const Square& square) const {
  const std::array<std::int64_t, kCount> all = sums(square);
  return std::accumulate(
             all.begin(), all.end(), 0.0,
             [](double total, std::int64_t sum) { return total + static_cast<double>(sum); }) /
         kCount;
}

double Samples::minority() const {
  double ones = 0;
  for (const std::uint8_t values : values_) ones += std::popcount(values);
  return std::min(ones / kCount, static_cast<double>(values_.size()) - ones / kCount);
}

}  // namespace bitclimb::penalties
