#include "fractions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bitclimb::model {
namespace {

/// The relative errors of a number that was printed with 12 digits, and of a float32.
constexpr double kPrintingError = 0x1p-36;
constexpr double kFloatError = 0x1p-23;
/// Bounds the relative error of the arithmetic in this file, and of the doubles that it is given.
constexpr double kRoundingError = 0x1p-51;

double sum_of_sizes(std::span<const double> numbers) {
  double total = 0;
  for (const double number : numbers) total += std::abs(number);
  return total;
}

/// The least common denominator of fractions that are within that relative error of the numbers,
/// found by continued fractions. Nothing if it passes `most`.
std::optional<double> common_denominator(std::span<const double> numbers, double error,
                                         double most) {
  double common = 1;
  for (const double number : numbers) {
    const double scaled = std::abs(number) * common;
    double rest = scaled - std::floor(scaled);
    double earlier = 0;
    double denominator = 1;
    while (std::abs(std::remainder(scaled * denominator, 1)) > error * scaled * denominator) {
      const double term = std::floor(1 / rest);
      rest = 1 / rest - term;
      earlier = std::exchange(denominator, term * denominator + earlier);
      if (!(common * denominator <= most)) return std::nullopt;
    }
    common *= denominator;
  }
  return common;
}

/// Numbers times a factor, rounded to integers.
struct Rounded {
  Rounded(std::span<const double> numbers, double factor) {
    integers.reserve(numbers.size());
    for (const double number : numbers) {
      const double error = number - integers.emplace_back(std::rint(number * factor)) / factor;
      (error < 0 ? least_error : most_error) += error;
    }
    const double doubt = kRoundingError * sum_of_sizes(numbers);
    least_error -= doubt;
    most_error += doubt;
  }

  std::vector<double> integers;
  /// By how much a sum of some of the numbers can exceed that of their integers over the factor.
  double least_error = 0;
  double most_error = 0;
};

std::optional<IntegerRow> row_at(double factor, std::span<const double> coefficients,
                                 std::optional<double> lower, std::optional<double> upper,
                                 double allowance) {
  const Rounded rounded(coefficients, factor);
  IntegerRow row;
  for (const double integer : rounded.integers) {
    if (integer == 0) return std::nullopt;
    row.coefficients.push_back(static_cast<std::int64_t>(integer));
  }
  // The integer limit must be the same wherever in its range the error lies.
  bool is_decided = true;
  const auto integer_limit = [&](double limit, double side) {
    const double doubt = kRoundingError * std::abs(limit);
    const auto at = [&](double error) {
      return side * std::floor((side * (limit - error) + allowance) * factor);
    };
    is_decided &= at(rounded.least_error - doubt) == at(rounded.most_error + doubt);
    return static_cast<Int128>(at(rounded.least_error));
  };
  if (lower) row.lower = integer_limit(*lower, -1);
  if (upper) row.upper = integer_limit(*upper, 1);
  // Where no integer lies between the limits, crossed ones would guide a search badly.
  const bool is_crossed = row.lower && row.upper && *row.lower > *row.upper;
  return is_decided && !is_crossed ? std::optional(std::move(row)) : std::nullopt;
}

}  // namespace

std::optional<IntegerRow> equivalent_integer_row(std::span<const double> coefficients,
                                                 std::optional<double> lower,
                                                 std::optional<double> upper, double allowance) {
  constexpr double kLargestSum = 0x1p48;
  const double most =
      kLargestSum / (sum_of_sizes(coefficients) + allowance +
                     std::max(std::abs(lower.value_or(0)), std::abs(upper.value_or(0))));
  if (most < 1) return std::nullopt;
  for (const double error : {kPrintingError, kFloatError}) {
    const std::optional<double> factor = common_denominator(coefficients, error, most);
    if (!factor) continue;
    if (auto row = row_at(*factor, coefficients, lower, upper, allowance)) return row;
  }
  return std::nullopt;
}

std::optional<std::vector<double>> nearly_exact_costs(std::span<const double> costs, double limit,
                                                      double allowance) {
  // Half is left for what rounding adds.
  const double finest = limit / 2 / sum_of_sizes(costs);
  if (!std::isfinite(finest)) return std::nullopt;
  // A coarse unit lets branch and bound prune ties.
  for (const double factor :
       {common_denominator(costs, kPrintingError, finest).value_or(finest), finest}) {
    Rounded rounded(costs, std::min(factor, finest));
    if (rounded.most_error - rounded.least_error <= allowance) return std::move(rounded.integers);
  }
  return std::nullopt;
}

}  // namespace bitclimb::model
