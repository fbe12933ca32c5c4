/// A problem's coefficients, from the digits in a file to the whole numbers that evaluators add up.
#pragma once

#include <bitclimb/decimal.hpp>
#include <bitclimb/problem.hpp>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace bitclimb {

/// How large a problem's coefficients are, for `info` and `auto`. Zeros are left out.
struct Magnitudes : View {
  /// A number is dwarfed by one that is this many times as large.
  static constexpr double kFar = 0x1p20;

  std::size_t count = 0;
  double smallest = 0;
  double largest = 0;
  bool are_whole = true;
  /// How many the largest dwarfs.
  std::size_t dwarfed = 0;
};

/// A power of ten or of two, in which numbers are counted.
class Unit {
 public:
  enum class Base { two, ten };
  explicit Unit(Base base = Base::ten, int exponent = 0);

  double size() const { return high_; }
  Decimal exactly(Int128 count) const;
  /// The same as a double, and far sooner.
  double times(Int128 count) const;

 private:
  Base base_;
  int exponent_;
  /// The size, and what that leaves out.
  double high_;
  double low_;
};

/// A count as a double, to within a step or two, and sooner than a cast gives it.
inline double roughly(Int128 count) {
  const auto low = static_cast<std::int64_t>(count);
  const auto high = static_cast<std::int64_t>((count - low) >> 64);
  return static_cast<double>(high) * 0x1p64 + static_cast<double>(low);
}

/// For a view: makes any numbers whole, with sizes that add up to `limit` at most. If it must round
/// them, it returns false; then those far above the sum of all smaller ones are first brought
/// nearer, so that the smaller are not rounded away.
bool fit_to_whole(std::span<double> numbers, double limit);

/// Numbers as counts of one unit. Their sizes add up to less than 2^122.
struct Counts {
  Unit unit;
  std::vector<Int128> counts;
  /// By position, what the counts leave out, which is at most half a unit each. Only numbers that
  /// span more than 36 digits have any.
  std::vector<std::pair<std::size_t, Decimal>> remainders;

  /// The exact sum of number k times `sign(k)`, which is -1, 0 or 1.
  template <class Sign>
  Decimal sum(Sign sign) const {
    Int128 whole = 0;
    for (std::size_t k = 0; k < counts.size(); ++k) whole += sign(k) * counts[k];
    Decimal total = unit.exactly(whole);
    for (const auto& rest : remainders) {
      if (const int times = sign(rest.first)) total += times > 0 ? rest.second : -rest.second;
    }
    return total;
  }
};

/// A list of numbers as they were written. Small whole ones take no more room than doubles.
class Numbers {
 public:
  void reserve(std::size_t count);
  void add(const Decimal& number) {
    const auto small = static_cast<std::int32_t>(number.digits_);
    if (small == number.digits_ && number.exponent_ == 0 && !number.long_ && written_.empty()) {
      return rounded_.push_back(small);
    }
    add_any(number);
  }
  /// One that came as a finite double.
  void add_double(double number);

  std::size_t size() const { return rounded_.size(); }
  Decimal operator[](std::size_t k) const;
  std::span<const double> rounded() const { return rounded_; }
  Magnitudes magnitudes() const;

  struct Scaling {
    /// A power of ten.
    double factor;
    /// False when some number has more digits than a double, as 1.000000000000000056e-01 has, and
    /// only its double is made whole.
    bool is_exact;
  };
  /// A factor that makes them all whole, with sizes that add up to `limit` at most. With one, an
  /// evaluator can add doubles; without, it needs counts().
  std::optional<Scaling> scaling(double limit) const;
  /// Gives up the numbers, times that factor.
  std::vector<double> take_scaled(double factor) &&;

  /// Throws InputError if their sizes add up to more than 1e300.
  Counts counts() const;

 private:
  /// The size of a number is digits * 10^exponent, or else it is longs_[digits].
  struct Written {
    std::uint64_t digits;
    std::int32_t exponent;
    bool is_long;
  };

  void add_any(const Decimal& number);
  void write(const Decimal& number);
  bool is_exact_at(std::size_t k, double factor, int exponent) const;

  std::vector<double> rounded_;
  /// Empty while each number is exactly its double.
  std::vector<Written> written_;
  std::vector<Decimal> longs_;
  /// Whether all are whole and below 2^53, which spares the largest files a pass or two.
  bool are_plain_ = true;
};

}  // namespace bitclimb
