#include "toolkit/penalties/multiples.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "toolkit/penalties/steps.hpp"

namespace bitclimb::penalties {
namespace {

/// Any triangle is a block, and so few noisy factors are close to the multiples of something.
constexpr std::size_t kFewestExact = 4;
constexpr std::size_t kFewestNoisy = 10;
/// So shorter rows must have small coefficients, such as those of x + y - 2z.
constexpr double kLargestInAShortRow = 2;
/// Of a noisy row. Trying more would find a unit in anything.
constexpr int kLargestLeastCoefficient = 1000;

bool is_whole(double number) {
  constexpr double kRoundingOfRatios = 0x1p-48;
  return std::abs(number - std::rint(number)) <= kRoundingOfRatios * std::abs(number);
}

std::optional<double> exact_unit(std::span<const Factor> factors, double scale) {
  std::int64_t divisor = 0;
  for (const Factor& factor : factors) {
    if (!is_whole(factor.value) || std::abs(factor.value) >= 0x1p53) return std::nullopt;
    divisor = std::gcd(divisor, std::llround(factor.value));
  }
  const auto unit = static_cast<double>(divisor);
  return is_whole(unit * unit / scale) ? std::optional(unit) : std::nullopt;
}

/// Of factors that rise in size. Each refines the unit, so that the next is not missed.
std::optional<double> noisy_unit(std::span<const Factor> factors, int least) {
  double unit = std::abs(factors.front().value) / least;
  double along = 0;
  double squares = 0;
  for (const Factor& factor : factors) {
    const double multiple = std::rint(factor.value / unit);
    if (std::abs(factor.value / unit - multiple) > kNoise) return std::nullopt;
    along += factor.value * multiple;
    squares += multiple * multiple;
    unit = along / squares;
  }
  return unit;
}

}  // namespace

std::optional<Square> whole_square(std::vector<Factor> factors, double scale) {
  std::ranges::stable_sort(factors, {}, [](const Factor& own) { return std::abs(own.value); });
  const bool is_short = factors.size() < kFewestNoisy;
  std::optional<double> unit =
      factors.size() >= kFewestExact ? exact_unit(factors, scale) : std::nullopt;
  const bool is_exact = unit.has_value();
  for (int least = 1; !unit && least <= (is_short ? 1 : kLargestLeastCoefficient); ++least) {
    unit = noisy_unit(factors, least);
  }
  if (!unit) return std::nullopt;

  Square square;
  std::ranges::sort(factors, {}, &Factor::bit);
  for (const Factor& factor : factors) {
    const double multiple = std::rint(factor.value / *unit);
    if (multiple == 0 || std::abs(multiple) >= kLargestCoefficient) return std::nullopt;
    square.bits.push_back(factor.bit);
    square.coefficients.push_back(static_cast<std::int64_t>(multiple));
  }
  if (!is_exact && is_short && square.largest() > kLargestInAShortRow) return std::nullopt;
  square.weight = *unit * *unit / scale / 2;
  return square;
}

}  // namespace bitclimb::penalties
