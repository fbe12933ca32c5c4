#include "analysis/ties.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace bitclimb::statistics {
namespace {

/// Some 200 units in the last place: what a sum of 100,000 terms, in another order, may be off by.
constexpr double kRounding = 0x1p-45;

bool is_exact(double number) { return number == std::floor(number) && std::abs(number) <= 0x1p53; }

}  // namespace

bool is_tie(double a, double b, double scale) {
  if (is_exact(a) && is_exact(b)) return a == b;
  return std::abs(a - b) <= kRounding * std::max({std::abs(a), std::abs(b), scale});
}

void join_ties(std::span<double* const> numbers, double scale) {
  std::vector<double*> order(numbers.begin(), numbers.end());
  std::ranges::sort(order, {}, [](const double* number) { return *number; });
  for (auto first = order.begin(); first != order.end();) {
    const auto end = std::find_if(first + 1, order.end(), [&](const double* number) {
      return !is_tie(**first, *number, scale);
    });
    if (**first != **(end - 1)) {
      const double shortest = **std::ranges::min_element(
          first, end, {}, [](const double* number) { return fmt::formatted_size("{}", *number); });
      std::for_each(first, end, [&](double* number) { *number = shortest; });
    }
    first = end;
  }
}

// A large scale may come from a penalty alone, so it is believed only up to a point.
bool is_rounded_zero(double number, double scale) {
  constexpr double kLargestScale = 1000;
  return std::abs(number) <= kRounding * std::min(scale, kLargestScale);
}

}  // namespace bitclimb::statistics
