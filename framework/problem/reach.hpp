// Arithmetic on the rows of Constraints.
#pragma once

#include <bitclimb/sparse.hpp>
#include <cstdlib>
#include <numeric>

namespace bitclimb {

/// The sums that a row can have.
struct Reach {
  std::int64_t least = 0;
  std::int64_t most = 0;

  void add(std::int64_t coefficient) { (coefficient < 0 ? least : most) += coefficient; }
};

inline Reach reach_of(Sparse<std::int64_t>::Line row) {
  Reach reach;
  for (const std::int64_t coefficient : row.values) reach.add(coefficient);
  return reach;
}

// The divisor is positive.
inline std::int64_t divide_down(std::int64_t number, std::int64_t divisor) {
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}
inline std::int64_t divide_up(std::int64_t number, std::int64_t divisor) {
  return -divide_down(-number, divisor);
}

/// 1 if there are none.
inline std::int64_t common_divisor(std::span<const std::int64_t> numbers) {
  std::int64_t divisor = 0;
  for (std::size_t k = 0; k < numbers.size() && divisor != 1; ++k) {
    divisor = std::gcd(divisor, numbers[k]);
  }
  return std::max<std::int64_t>(divisor, 1);
}

/// Folds a number into a hash, alike on every host.
inline std::uint64_t mixed_in(std::uint64_t hash, std::uint64_t number) {
  hash = (hash ^ number) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 32);
}

}  // namespace bitclimb
