#include "spread.hpp"

#include <algorithm>
#include <cmath>

namespace bitclimb::annealing {
namespace {

/// One of the bits with the most edges. In a grid's own order, the first of them is in a corner.
Index busiest_bit(const QuadraticForm& form) {
  Random random(1);
  Index chosen = 0;
  for (Index bit = 0, equals = 0; bit < form.size(); ++bit) {
    if (form.degree(bit) > form.degree(chosen)) equals = 0;
    if (form.degree(bit) >= form.degree(chosen) && random.below(++equals) == 0) chosen = bit;
  }
  return chosen;
}

/// The bits near one bit.
struct Ball {
  std::vector<Index> bits;
  /// At each radius, from 0.
  std::vector<std::size_t> sizes;
};

/// It stays smaller if it would take in most of the form.
Ball ball_in(const QuadraticForm& form, std::size_t radius, Run& run) {
  Ball ball{{busiest_bit(form)}, {1}};
  Bits is_reached(form.size());
  is_reached.flip(ball.bits.front());
  for (std::size_t next = 0; ball.sizes.size() <= radius; ball.sizes.push_back(ball.bits.size())) {
    for (; next < ball.sizes.back(); ++next) {
      if (2 * ball.bits.size() > form.size()) return ball;
      run.stop_if_due();
      for (const Index other : form.neighbours(ball.bits[next])) {
        if (is_reached[other]) continue;
        is_reached.flip(other);
        ball.bits.push_back(other);
      }
    }
  }
  return ball;
}

/// Whether the weights at those bits are so alike in size that many flips change nothing.
bool has_ties(const QuadraticForm& form, std::span<const Index> bits) {
  // Weights of 1 and -1 give 1, or a little more after an elimination; any wide range gives tens.
  constexpr double kMostMeanOverLeast = 2;
  double least = HUGE_VAL;
  double total = 0;
  double count = 0;
  for (const Index bit : bits) {
    for (const double weight : form.weights_at(bit)) {
      if (weight == 0) continue;
      least = std::min(least, std::abs(weight));
      total += std::abs(weight);
      ++count;
    }
  }
  return total <= kMostMeanOverLeast * least * count;
}

}  // namespace

Spread spread_of(const QuadraticForm& form, Run& run) {
  // In a random graph, that many steps reach most bits.
  const std::size_t radius = std::bit_width(form.size());
  const Ball ball = ball_in(form, radius, run);
  if (ball.sizes.size() <= radius) return Spread::none;
  // Twice the radius holds under 4 times the bits of a plane grid, and 6 or 7 times those of a
  // cubic one. A slab grows so fast only at first, and a plane with some long edges only later.
  constexpr std::size_t kMostGrowthOfAPlane = 5;
  const auto grows_fast = [&](std::size_t from) {
    return ball.sizes[2 * from] > kMostGrowthOfAPlane * ball.sizes[from];
  };
  const bool is_solid = grows_fast(radius / 4) && grows_fast(radius / 2);
  return is_solid && has_ties(form, ball.bits) ? Spread::blurred : Spread::clear;
}

}  // namespace bitclimb::annealing
