#pragma once

#include <bitclimb/bits.hpp>
#include <bitclimb/score.hpp>
#include <cmath>
#include <cstdint>
#include <vector>

#include "run/point_table.hpp"

namespace bitclimb::detail {

/// The measurements of one solution of a noisy objective.
struct Tally {
  Bits bits;
  std::uint64_t count = 0;
  Score mean{};
  /// Of the merits about their mean.
  double squares = 0;

  /// By Welford's method. A measurement that failed says nothing.
  void add(Score score) {
    if (!score.has_value()) return;
    const auto total = static_cast<double>(++count);
    const double step = score.merit - mean.merit;
    mean.merit += step / total;
    mean.violation += (score.violation - mean.violation) / total;
    squares += step * (score.merit - mean.merit);
  }
  /// Of the mean. It needs two measurements.
  double standard_error() const {
    return std::sqrt(squares / static_cast<double>(count * (count - 1)));
  }
};

/// Of a measurement about its solution's mean; 0 if no solution was measured twice.
double pooled_variance(const std::vector<Tally>& tallies);

/// All that a run has measured of a noisy objective.
class Tallies {
 public:
  void add(const Bits& x, Score score);
  /// Up to that many, the most promising first. A mean of few measurements counts for less.
  std::vector<Tally> most_promising(std::size_t count) const;

 private:
  std::vector<Tally> tallies_;
  PointTable<std::size_t> places_;
};

}  // namespace bitclimb::detail
