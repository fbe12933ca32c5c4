#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <bitclimb/decimal.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>

namespace bitclimb {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

/// Any number of this many digits fits in 128 bits, and so does its negative.
constexpr int kShortDigits = 38;

constexpr auto kTens = [] {
  std::array<Int128, kShortDigits + 1> tens{1};
  for (std::size_t k = 1; k < tens.size(); ++k) tens.at(k) = tens.at(k - 1) * 10;
  return tens;
}();

/// Multiplies by 10^places, unless that makes it long.
bool shift(Int128& digits, int places) {
  if (places == 0 || digits == 0) return true;
  if (places > kShortDigits) return false;
  const Int128 bound = kTens.at(kShortDigits - places);
  if (digits >= bound || digits <= -bound) return false;
  digits *= kTens.at(places);
  return true;
}

Integer ten_to(int places) { return pow(Integer(10), static_cast<unsigned>(places)); }

template <class Whole>
Whole divide(const Whole& digits, const Whole& unit, Decimal::Rounding rounding) {
  Whole quotient = digits / unit;
  Whole rest = digits - quotient * unit;
  if (rest < 0) {
    --quotient;
    rest += unit;
  }
  const bool rounds_up = rounding == Decimal::Rounding::nearest
                             ? rest >= unit - rest
                             : rounding == Decimal::Rounding::up && rest > 0;
  return rounds_up ? quotient + 1 : quotient;
}

bool has_only_digits(std::string_view word) {
  return std::ranges::all_of(word, [](char c) { return c >= '0' && c <= '9'; });
}

template <class Whole>
Whole joined(std::string_view whole, std::string_view fraction) {
  Whole digits = 0;
  for (const std::string_view part : {whole, fraction}) {
    for (const char digit : part) digits = digits * 10 + (digit - '0');
  }
  return digits;
}

/// Takes such an ending as "e-7" off the word. Nothing if it is malformed.
std::optional<int> take_exponent(std::string_view& word) {
  const auto mark = std::ranges::find_if(word, [](char c) { return c == 'e' || c == 'E'; });
  if (mark == word.end()) return 0;
  std::string_view digits(mark + 1, word.end());
  word = {word.begin(), mark};
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) digits.remove_prefix(1);
  std::uint16_t size = 0;
  const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), size);
  if (parsed.ec != std::errc() || parsed.ptr != digits.data() + digits.size()) return std::nullopt;
  return negative ? -size : size;
}

}  // namespace

struct Decimal::Long {
  Integer digits;
};

Decimal::Long Decimal::widened(int exponent) const {
  return {(long_ ? long_->digits : Integer(digits_)) * ten_to(exponent_ - exponent)};
}

Decimal Decimal::narrowed(Long digits, int exponent) {
  if (abs(digits.digits) < Integer(kTens.back())) {
    return {digits.digits.convert_to<Int128>(), exponent};
  }
  Decimal number(0, exponent);
  number.long_ = std::make_shared<const Long>(std::move(digits));
  return number;
}

std::optional<Decimal> Decimal::parse(std::string_view word) {
  constexpr std::string_view kTypesetMinus = "\u2212";
  const bool negative = word.starts_with('-') || word.starts_with(kTypesetMinus);
  if (negative || word.starts_with('+')) {
    word.remove_prefix(word.starts_with(kTypesetMinus) ? kTypesetMinus.size() : 1);
  }
  const std::optional<int> stated = take_exponent(word);
  const std::size_t point = std::min(word.find('.'), word.size());
  std::string_view whole = word.substr(0, point);
  std::string_view fraction = word.substr(std::min(point + 1, word.size()));
  if (!stated || whole.size() + fraction.size() == 0 || word.size() > 2 * kMostDigits ||
      !has_only_digits(whole) || !has_only_digits(fraction)) {
    return std::nullopt;
  }

  // Only the digits from the first to the last that is not 0 are kept.
  while (fraction.ends_with('0')) fraction.remove_suffix(1);
  int exponent = *stated - static_cast<int>(fraction.size());
  for (; fraction.empty() && whole.ends_with('0'); ++exponent) whole.remove_suffix(1);
  while (whole.starts_with('0')) whole.remove_prefix(1);
  while (whole.empty() && fraction.starts_with('0')) fraction.remove_prefix(1);
  const auto length = static_cast<int>(whole.size() + fraction.size());
  if (length == 0) return Decimal();
  if (length > static_cast<int>(kMostDigits)) return std::nullopt;

  Decimal number(0, exponent);
  if (length <= std::numeric_limits<std::uint64_t>::digits10) {
    number.digits_ = joined<std::uint64_t>(whole, fraction);
  } else if (length <= kShortDigits) {
    number.digits_ = joined<Int128>(whole, fraction);
  } else {
    number = narrowed({Integer(std::string(whole).append(fraction))}, exponent);
  }
  if (std::abs(exponent + length) > std::numeric_limits<double>::max_exponent10) {
    if (const double size = number.rounded(); size == 0 || std::isinf(size)) return std::nullopt;
  }
  return negative ? -number : number;
}

Decimal Decimal::of(double number) {
  if (std::abs(number) <= 0x1p53 && number == std::trunc(number)) {
    return static_cast<std::int64_t>(number);
  }
  int exponent = 0;
  const auto count = static_cast<std::int64_t>(std::ldexp(std::frexp(number, &exponent), 53));
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(count));
  return binary(count >> zeros, exponent - 53 + zeros);
}

Decimal Decimal::shortest(double number) { return parse(fmt::format("{}", number)).value_or(0); }

Decimal Decimal::binary(Int128 count, int exponent) {
  // A half is five tenths.
  const Integer factor = pow(Integer(exponent < 0 ? 5 : 2), std::abs(exponent));
  return narrowed({Integer(count) * factor}, std::min(exponent, 0));
}

double Decimal::rounded() const {
  // Both are then exact as doubles, so that only the last step rounds.
  constexpr int kExactTens = 22;
  constexpr Int128 kExactDigits = Int128{1} << 53;
  if (!long_ && digits_ <= kExactDigits && digits_ >= -kExactDigits &&
      std::abs(exponent_) <= kExactTens) {
    const auto digits = static_cast<double>(static_cast<std::int64_t>(digits_));
    const auto power = static_cast<double>(kTens.at(std::abs(exponent_)));
    return exponent_ < 0 ? digits / power : digits * power;
  }
  fmt::memory_buffer text;
  if (long_) {
    text.append(long_->digits.str());
  } else if (const auto narrow = static_cast<std::int64_t>(digits_); narrow == digits_) {
    const fmt::format_int digits(narrow);
    text.append(std::string_view(digits.data(), digits.size()));
  } else {
    fmt::format_to(std::back_inserter(text), "{}", digits_);
  }
  const auto magnitude = static_cast<int>(text.size()) + exponent_;
  const fmt::format_int exponent(exponent_);
  text.push_back('e');
  text.append(std::string_view(exponent.data(), exponent.size()));
  double value = 0;
  if (std::from_chars(text.begin(), text.end(), value).ec == std::errc()) return value;
  return std::copysign(magnitude > 0 ? HUGE_VAL : 0.0, text[0] == '-' ? -1 : 1);
}

std::string Decimal::text() const {
  const std::size_t places = std::max(-exponent_, 0);
  std::string digits = abs(widened(std::min(exponent_, 0)).digits).str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, 1, '.');
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return *this < 0 ? '-' + digits : digits;
}

bool Decimal::is_whole() const {
  if (exponent_ >= 0) return true;
  if (long_) return long_->digits % ten_to(-exponent_) == 0;
  return -exponent_ > kShortDigits ? digits_ == 0 : digits_ % kTens.at(-exponent_) == 0;
}

Int128 Decimal::in_units(int exponent, Rounding rounding) const {
  const int places = exponent - exponent_;
  if (Int128 digits = digits_; !long_ && places <= 0 && shift(digits, -places)) return digits;
  if (!long_ && places > 0 && places <= kShortDigits) {
    return divide(digits_, kTens.at(places), rounding);
  }
  const int finer = std::min(exponent, exponent_);
  return divide(widened(finer).digits, ten_to(exponent - finer), rounding).convert_to<Int128>();
}

Decimal Decimal::operator-() const {
  return long_ ? narrowed({-long_->digits}, exponent_) : Decimal(-digits_, exponent_);
}

Decimal Decimal::operator*(const Decimal& other) const {
  const int exponent = exponent_ + other.exponent_;
  if (Int128 digits = 0; !long_ && !other.long_ &&
                         !__builtin_mul_overflow(digits_, other.digits_, &digits) &&
                         digits < kTens.back() && digits > -kTens.back()) {
    return {digits, exponent};
  }
  return narrowed({widened(exponent_).digits * other.widened(other.exponent_).digits}, exponent);
}

Decimal Decimal::over(const Decimal& divisor, int exponent, Rounding rounding) const {
  if (divisor < 0) return (-*this).over(-divisor, exponent, rounding);
  const int finer = std::min(exponent_, divisor.exponent_ + exponent);
  Integer digits =
      divide(widened(finer).digits, divisor.widened(finer - exponent).digits, rounding);
  if (digits == 0) return 0;
  for (; exponent < 0 && digits % 10 == 0; ++exponent) digits /= 10;
  return narrowed({std::move(digits)}, exponent);
}

Decimal& Decimal::operator+=(const Decimal& other) {
  const int exponent = std::min(exponent_, other.exponent_);
  Int128 ours = digits_;
  Int128 theirs = other.digits_;
  if (!long_ && !other.long_ && shift(ours, exponent_ - exponent) &&
      shift(theirs, other.exponent_ - exponent) && !__builtin_add_overflow(ours, theirs, &ours) &&
      ours < kTens.back() && ours > -kTens.back()) {
    return *this = {ours, exponent};
  }
  return *this = narrowed({widened(exponent).digits + other.widened(exponent).digits}, exponent);
}

std::strong_ordering Decimal::operator<=>(const Decimal& other) const {
  const Decimal difference = *this - other;
  return difference.long_ ? difference.long_->digits.sign() <=> 0 : difference.digits_ <=> 0;
}

}  // namespace bitclimb
