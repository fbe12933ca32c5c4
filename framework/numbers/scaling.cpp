#include "numbers/scaling.hpp"

#include <algorithm>
#include <bitclimb/error.hpp>
#include <bitclimb/numbers.hpp>
#include <bitclimb/views.hpp>
#include <cmath>
#include <vector>

namespace bitclimb {
namespace {

bool is_whole_at(std::span<const double> numbers, double scale) {
  return std::all_of(numbers.begin(), numbers.end(),
                     [&](double number) { return std::rint(number * scale) / scale == number; });
}

/// The power of two that brings a total to between a quarter and a half of the limit.
int shift_to_fit(long double total, double limit) { return std::ilogb(limit / total) - 1; }

void close_gaps(std::span<double> numbers) {
  // A gap of fewer bits costs a view little, and the smallest of any random numbers have such gaps.
  constexpr int kWideGap = 12;
  // With this many left, the larger numbers still outweigh all below them, also when halved.
  constexpr int kGapLeft = 4;
  constexpr int kLeastPower = -1074;
  std::vector<long double> totals(1024 - kLeastPower);
  for (const double number : numbers) {
    if (number != 0) totals[std::ilogb(number) - kLeastPower] += std::abs(number);
  }
  std::vector<int> shifts(totals.size());
  int shift = 0;
  long double below = 0;
  for (int k = 0; k < std::ssize(totals); ++k) {
    if (totals[k] == 0) continue;
    const int gap = below > 0 ? k + kLeastPower + shift - std::ilogb(below) : 0;
    if (gap >= kWideGap) shift -= gap - kGapLeft;
    shifts[k] = shift;
    below += std::ldexp(totals[k], shift);
  }
  if (shift == 0) return;
  for (double& number : numbers) {
    if (number != 0) number = std::ldexp(number, shifts[std::ilogb(number) - kLeastPower]);
  }
}

}  // namespace

long double total_size(std::span<const double> numbers) {
  long double total = 0;
  for (const double number : numbers) total += std::abs(number);
  return total;
}

std::optional<double> decimal_scale(std::span<const double> numbers, long double total,
                                    double limit) {
  // 10^22 is the last power of ten that a double holds exactly.
  double scale = 1;
  while (scale <= 1e22 && total * scale <= limit) {
    if (is_whole_at(numbers, scale)) return scale;
    scale *= 10;
  }
  return std::nullopt;
}

double scale_to_whole(std::span<double> numbers, double limit) {
  const long double total = total_size(numbers);
  std::optional<double> scale = decimal_scale(numbers, total, limit);
  if (scale == 1.0) return 1;
  if (!scale) {
    if (is_whole_at(numbers, 1)) {
      throw InputError(
          "the numbers add up to {:.17g} in size; above {:.0f}, values would not be exact",
          static_cast<double>(total), limit);
    }
    if (total > 1e300 || total < 1e-280) throw InputError("the numbers are too large or too small");
    scale = std::ldexp(1.0, shift_to_fit(total, limit));
  }
  for (double& number : numbers) number = std::rint(number * *scale);
  return *scale;
}

bool fit_to_whole(std::span<double> numbers, double limit) {
  if (const std::optional<double> scale = decimal_scale(numbers, total_size(numbers), limit)) {
    for (double& number : numbers) number = std::rint(number * *scale);
    return true;
  }
  close_gaps(numbers);
  const int shift = shift_to_fit(total_size(numbers), limit);
  for (double& number : numbers) number = std::rint(std::ldexp(number, shift));
  return false;
}

}  // namespace bitclimb
