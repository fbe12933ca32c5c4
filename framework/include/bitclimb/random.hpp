#pragma once

#include <array>
#include <bit>
#include <bitclimb/bits.hpp>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace bitclimb {

/// A random stream (xoshiro256++, by Blackman and Vigna) that is the same on every host.
/// The `std::` distributions and `std::shuffle` are not: use these members in their place.
class Random {
 public:
  /// Each pair of seed and stream gives an unrelated sequence. Searches draw from a stream of their
  /// own, so a generator of instances may use any seed, with the instance's number as the stream.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  /// 64 random bits.
  std::uint64_t next() {
    const std::uint64_t result = std::rotl(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return result;
  }

  /// Uniform in [0, bound), for a bound from 1 to 2^32. The bias is below 2^-32.
  Index below(std::size_t bound) { return static_cast<Index>(below_large(bound)); }
  /// The same for any bound from 1.
  std::uint64_t below_large(std::uint64_t bound) {
    return static_cast<std::uint64_t>((static_cast<__uint128_t>(next()) * bound) >> 64);
  }
  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool chance(double probability) { return uniform() < probability; }
  /// Exponentially distributed, with mean 1.
  double exponential();

  Bits bits(std::size_t size);
  /// 0 to size - 1 in a random order.
  std::vector<Index> permutation(std::size_t size);
  /// Replaces `chosen` with `count` distinct positions below `size`, or with all if there are
  /// fewer.
  void sample(std::size_t size, std::size_t count, std::vector<Index>& chosen);

  template <class Sequence>
  void shuffle(Sequence& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

/// The natural logarithm of a positive number. Unlike std::log, it rounds alike on every host.
double portable_log(double x);
/// Likewise for std::exp.
double portable_exp(double x);

}  // namespace bitclimb
