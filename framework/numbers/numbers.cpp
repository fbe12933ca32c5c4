#include <algorithm>
#include <bit>
#include <bitclimb/error.hpp>
#include <bitclimb/memory.hpp>
#include <bitclimb/numbers.hpp>
#include <cmath>
#include <numeric>

#include "numbers/scaling.hpp"

namespace bitclimb {
namespace {

/// This leaves a few bits for the doubled and partial sums of an evaluator.
constexpr int kCountBits = 122;
constexpr long double kMostTotal = 1e300L;
/// Below this, a unit would lose digits as a double.
constexpr int kLeastPowerOfTwo = -960;
/// With less, that unit would leave the numbers under nine digits, or none.
constexpr long double kLeastTotal = 1e-280L;
constexpr double kDigitsInABit = 0.30103;

/// The power of two of the last bit that is set.
int last_bit_of(double number) {
  int exponent = 0;
  const double digits = std::ldexp(std::abs(std::frexp(number, &exponent)), 53);
  return exponent - 53 + std::countr_zero(static_cast<std::uint64_t>(digits));
}

Counts count_doubles(std::span<const double> numbers, int least_exponent) {
  int finest = 0;
  for (const double number : numbers)
    finest = std::min(finest, number == 0 ? 0 : last_bit_of(number));
  const int exponent = std::max(finest, least_exponent);
  Counts made{Unit(Unit::Base::two, exponent), {}, {}};
  reserve_large(made.counts, numbers.size());
  for (const double number : numbers) {
    const double count = std::rint(std::ldexp(number, -exponent));
    if (const double rest = number - std::ldexp(count, exponent); rest != 0) {
      made.remainders.emplace_back(made.counts.size(), Decimal::of(rest));
    }
    made.counts.push_back(static_cast<Int128>(count));
  }
  return made;
}

}  // namespace

Unit::Unit(Base base, int exponent)
    : base_(base),
      exponent_(exponent),
      high_(exactly(1).rounded()),
      low_((exactly(1) - Decimal::of(high_)).rounded()) {}

Decimal Unit::exactly(Int128 count) const {
  return base_ == Base::ten ? Decimal(count, exponent_) : Decimal::binary(count, exponent_);
}

// Each factor is a pair of doubles, so that only the last sum rounds to speak of.
double Unit::times(Int128 count) const {
  const auto high = static_cast<double>(count);
  if (exponent_ == 0) return high;
  const auto low = static_cast<double>(count - static_cast<Int128>(high));
  const double product = high * high_;
  return product + (std::fma(high, high_, -product) + high * low_ + low * high_);
}

void Numbers::reserve(std::size_t count) { reserve_large(rounded_, count); }

void Numbers::add_any(const Decimal& number) {
  const double nearest = number.rounded();
  if (std::isinf(nearest)) throw InputError("a number is past the limit of a double, 1.8e308");
  const bool is_its_double = std::abs(nearest) < 0x1p53 && number.is_whole();
  are_plain_ &= is_its_double;
  if (!is_its_double || !written_.empty()) {
    if (written_.empty()) reserve_large(written_, rounded_.capacity());
    while (written_.size() < rounded_.size()) write(Decimal::of(rounded_[written_.size()]));
    write(number);
  }
  rounded_.push_back(nearest);
}

void Numbers::add_double(double number) {
  are_plain_ &= std::abs(number) < 0x1p53 && number == std::trunc(number);
  if (!written_.empty()) write(Decimal::of(number));
  rounded_.push_back(number);
}

void Numbers::write(const Decimal& number) {
  const Int128 size = number.digits_ < 0 ? -number.digits_ : number.digits_;
  if (!number.long_ && size >> 64 == 0) {
    written_.push_back({static_cast<std::uint64_t>(size), number.exponent_, false});
  } else {
    written_.push_back({longs_.size(), number.exponent_, true});
    longs_.push_back(number);
  }
}

Decimal Numbers::operator[](std::size_t k) const {
  if (written_.empty()) return Decimal::of(rounded_[k]);
  const Written& written = written_[k];
  if (written.is_long) return longs_[written.digits];
  return {std::signbit(rounded_[k]) ? -Int128{written.digits} : written.digits, written.exponent};
}

Magnitudes Numbers::magnitudes() const {
  Magnitudes found;
  double smallest = HUGE_VAL;
  for (const double number : rounded_) {
    if (number == 0) continue;
    ++found.count;
    smallest = std::min(smallest, std::abs(number));
    found.largest = std::max(found.largest, std::abs(number));
  }
  found.smallest = std::min(smallest, found.largest);
  for (std::size_t k = 0; !are_plain_ && k < size() && found.are_whole; ++k) {
    found.are_whole = (*this)[k].is_whole();
  }
  if (const double near = found.largest / Magnitudes::kFar; found.smallest < near) {
    found.dwarfed = std::ranges::count_if(
        rounded_, [&](double number) { return number != 0 && std::abs(number) < near; });
  }
  return found;
}

bool Numbers::is_exact_at(std::size_t k, double factor, int exponent) const {
  const double count = std::rint(rounded_[k] * factor);
  if (written_.empty()) return std::fma(rounded_[k], factor, -count) == 0;
  return (*this)[k] == Decimal(static_cast<std::int64_t>(count), exponent);
}

std::optional<Numbers::Scaling> Numbers::scaling(double limit) const {
  // Below this, the digits that a double drops come after several zeros or nines, and are only how
  // it was printed. Above it, they may be meant.
  constexpr double kLargestWithNoise = 0x1p40;
  const auto size_of = [](double number) { return std::abs(number); };
  if (are_plain_ && std::transform_reduce(rounded_.begin(), rounded_.end(), 0.0, std::plus(),
                                          size_of) < limit / 2) {
    return Scaling{1, true};
  }
  const std::optional<double> factor = decimal_scale(rounded_, total_size(rounded_), limit);
  if (!factor) return std::nullopt;
  Scaling found{*factor, true};
  const auto exponent = static_cast<int>(-std::lround(std::log10(*factor)));
  for (std::size_t k = 0; k < size(); ++k) {
    if (is_exact_at(k, *factor, exponent)) continue;
    if (std::abs(rounded_[k]) * *factor > kLargestWithNoise) return std::nullopt;
    found.is_exact = false;
  }
  return found;
}

std::vector<double> Numbers::take_scaled(double factor) && {
  std::vector<double> scaled = std::exchange(*this, {}).rounded_;
  if (factor == 1) return scaled;
  for (double& number : scaled) number = std::rint(number * factor);
  return scaled;
}

Counts Numbers::counts() const {
  if (are_plain_) {
    static const Unit one;
    Counts made{one, {}, {}};
    reserve_large(made.counts, size());
    for (const double number : rounded_) made.counts.push_back(static_cast<std::int64_t>(number));
    return made;
  }
  const long double total = total_size(rounded_);
  if (total > kMostTotal)
    throw InputError("the sizes of the numbers add up to over 1e300, the limit");
  if (total > 0 && total < kLeastTotal)
    throw InputError("the sizes of the numbers add up to under 1e-280, the limit; scale them up");
  const int least_bit =
      std::max(kLeastPowerOfTwo, total > 0 ? std::ilogb(total) + 1 - kCountBits : 0);
  if (written_.empty()) return count_doubles(rounded_, least_bit);

  int finest = 0;
  for (const Written& written : written_) finest = std::min(finest, written.exponent);
  const int exponent = std::max(finest, static_cast<int>(std::ceil(least_bit * kDigitsInABit)));
  Counts made{Unit(Unit::Base::ten, exponent), {}, {}};
  reserve_large(made.counts, size());
  for (std::size_t k = 0; k < size(); ++k) {
    const Decimal number = (*this)[k];
    made.counts.push_back(number.in_units(exponent));
    if (written_[k].exponent >= exponent) continue;
    if (Decimal rest = number - made.unit.exactly(made.counts.back()); rest != 0) {
      made.remainders.emplace_back(k, std::move(rest));
    }
  }
  return made;
}

}  // namespace bitclimb
