#pragma once

#include <bitclimb/text.hpp>
#include <compare>
#include <concepts>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace bitclimb {

__extension__ using Int128 = __int128;

/// A number as it was written: any digits, times a power of ten. Its arithmetic never rounds.
class Decimal {
 public:
  /// More than the exact form of any double has.
  static constexpr std::size_t kMostDigits = 1000;

  Decimal(Int128 digits = 0, int exponent = 0) : digits_(digits), exponent_(exponent) {}
  template <std::floating_point Real>
  Decimal(Real) = delete;

  /// The number that the whole of `word` spells, if it is within the range of a double.
  static std::optional<Decimal> parse(std::string_view word);
  /// The very value of a finite double, which for 0.1 has 55 digits.
  static Decimal of(double number);
  /// The shortest decimal that rounds to a finite double, as Python prints it.
  static Decimal shortest(double number);
  /// `count` times 2 to the power of `exponent`.
  static Decimal binary(Int128 count, int exponent);

  /// The nearest double.
  double rounded() const;
  /// With all of its digits, and no exponent.
  std::string text() const;
  bool is_whole() const;
  bool is_zero() const { return digits_ == 0 && !long_; }

  enum class Rounding { nearest, down, up };
  /// How many times 10^exponent goes into it. That must fit.
  Int128 in_units(int exponent, Rounding rounding = Rounding::nearest) const;

  /// This over a divisor that is not 0, rounded to a multiple of 10^exponent.
  Decimal over(const Decimal& divisor, int exponent, Rounding rounding) const;

  Decimal operator-() const;
  Decimal operator*(const Decimal& other) const;
  Decimal& operator+=(const Decimal& other);
  Decimal& operator-=(const Decimal& other) { return *this += -other; }
  friend Decimal operator+(Decimal a, const Decimal& b) { return a += b; }
  friend Decimal operator-(Decimal a, const Decimal& b) { return a -= b; }
  std::strong_ordering operator<=>(const Decimal& other) const;
  bool operator==(const Decimal& other) const { return std::is_eq(*this <=> other); }

 private:
  friend class Numbers;
  /// Digits that 128 bits cannot hold.
  struct Long;

  Long widened(int exponent) const;
  static Decimal narrowed(Long digits, int exponent);

  Int128 digits_;
  int exponent_;
  std::shared_ptr<const Long> long_;
};

/// Reads the next word as a number of any form. Use read_decimal().
Decimal read_any_decimal(WordReader& words, std::string_view what);

/// As WordReader::number, but with every digit.
inline Decimal read_decimal(WordReader& words, std::string_view what) {
  std::int64_t whole = 0;
  return words.accept_integer(whole) ? Decimal(whole) : read_any_decimal(words, what);
}

}  // namespace bitclimb
