#include <algorithm>
#include <bitclimb/random.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace bitclimb {
namespace {

// SplitMix64, which the authors of xoshiro recommend for seeding it.
std::uint64_t split_mix(std::uint64_t& state) {
  std::uint64_t mixed = state += 0x9e3779b97f4a7c15;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 31);
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) {
  std::uint64_t mixer = split_mix(seed) ^ stream;
  mixer = split_mix(mixer);
  for (std::uint64_t& word : state_) word = split_mix(mixer);
}

double Random::exponential() { return -portable_log(1 - uniform()); }

Bits Random::bits(std::size_t size) {
  Bits drawn(size);
  for (std::uint64_t& word : drawn.words()) word = next();
  if (size % 64 != 0) drawn.words().back() >>= 64 - size % 64;
  return drawn;
}

std::vector<Index> Random::permutation(std::size_t size) {
  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), Index{0});
  shuffle(order);
  return order;
}

void Random::sample(std::size_t size, std::size_t count, std::vector<Index>& chosen) {
  // Floyd's method. A short list is searched faster than a set of marks is cleared.
  constexpr std::size_t kShort = 32;
  count = std::min(count, size);
  chosen.clear();
  Bits taken(count > kShort ? size : 0);
  for (std::size_t top = size - count; top < size; ++top) {
    Index pick = below(top + 1);
    const bool repeated = count > kShort
                              ? taken[pick]
                              : std::find(chosen.begin(), chosen.end(), pick) != chosen.end();
    if (repeated) pick = static_cast<Index>(top);
    if (count > kShort) taken.flip(pick);
    chosen.push_back(pick);
  }
}

// Both functions use only the four operations, which IEEE 754 rounds alike everywhere.

double portable_log(double x) {
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double series = 0;
#pragma GCC unroll 11
  for (int odd = 21; odd >= 1; odd -= 2) series = series * (ratio * ratio) + 1.0 / odd;
  return 2 * ratio * series + exponent * std::numbers::ln2;
}

double portable_exp(double x) {
  x = std::clamp(x, -800.0, 800.0);
  const double exponent = std::floor(x / std::numbers::ln2 + 0.5);
  const double rest = x - exponent * std::numbers::ln2;
  double series = 1;
#pragma GCC unroll 14
  for (int k = 14; k >= 1; --k) series = 1 + series * rest * (1.0 / k);
  return std::ldexp(series, static_cast<int>(exponent));
}

}  // namespace bitclimb
