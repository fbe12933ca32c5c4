#pragma once

#include <bit>
#include <bitclimb/random.hpp>

#include "toolkit/penalties/couplings.hpp"

namespace bitclimb::penalties {

/// A few local optima of the whole QUBO. A descent does little for an objective, but it brings each
/// penalty close to its least, so they show which sums the rows want.
class Samples {
 public:
  static constexpr int kCount = 8;

  /// Of couplings from which nothing has been taken.
  Samples(const Couplings& couplings, Random& random);

  /// Of each.
  std::size_t size() const { return values_.size(); }
  /// Bit k is the bit's value in sample k.
  std::uint8_t at(Index bit) const { return values_[bit]; }
  std::array<std::int64_t, kCount> sums(const Square& square) const;
  double mean_sum(const Square& square) const;
  /// The mean number of ones, or of zeros if those are fewer.
  double minority() const;

 private:
  std::vector<std::uint8_t> values_;
};

}  // namespace bitclimb::penalties
